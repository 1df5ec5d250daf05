using EmpiricalLikelihood.Numerics;
using EmpiricalLikelihood.Solvers;

namespace EmpiricalLikelihood.Models;

/// <summary>
/// With extra equations, the estimate is the least minimum of the statistic. Descents start where the moments are best matched, and
/// from points around that. The first minimum stands unless another is clearly lower.
/// </summary>
internal sealed class MinimumSearch(UserEquations first) : EstimateSearch(first)
{
    /// <summary>Matched moments within this white distance of each other lead to the same minima.</summary>
    private const double SameAnchor = 1e-2;

    /// <summary>
    /// Descents also start this far along each white axis. That is far outside the region if the data identify θ well, but it is
    /// where the rivals are if they do not: with weak instruments, these find a lower minimum in 1 sample in 50.
    /// </summary>
    private const double RivalDistance = 1;

    /// <summary>A few rows can make a minimum of their own in a small sample. It gets this many starts from scattered weights, over its size.</summary>
    private const int ScatteredStarts = 200;

    private readonly List<UserEquations> anchors = [];

    public override bool IsFinished => Best is not null;

    protected override string Missing => "finite theta at which weights on the rows meet them all best";

    protected override string Doubt => "The data may refute the extra ones, or not identify theta";

    /// <summary>Powers, products and scales give rival minima at other signs, so each parameter is also tried with its sign changed.</summary>
    public override void TryFrom(UserEquations start)
    {
        double[] matched = Explore(start);
        for (int k = 0; k < matched.Length; k++)
        {
            double[] flipped = [.. matched];
            flipped[k] = -flipped[k];
            if (NaturalUnits.At((UserEquations)start.Exploring(), flipped) is { } other)
                Explore(other);
        }
    }

    private static double[] Scaled(double[] vector, double factor) => Array.ConvertAll(vector, value => factor * value);

    private static bool IsNear(UserEquations anchor, double[] theta)
    {
        double[] phi = [.. theta.Zip(anchor.Origin, (value, origin) => value - origin)];
        var gain = new LuFactors();
        gain.Factor(anchor.Gain, phi.Length);
        gain.Solve(phi);
        return Vectors.Dot(phi, phi) < SameAnchor * SameAnchor;
    }

    /// <summary>Matches the moments, and descends from there and round about unless that has been done. Returns the match.</summary>
    private double[] Explore(UserEquations start)
    {
        UserEquations matched = MomentMatching.From(start).End;
        if (anchors.Exists(anchor => IsNear(anchor, matched.Origin)) || Accept(EstimateChecks.RegularFit(matched)) is not { } fit)
            return matched.Origin;

        var white = (UserEquations)fit.Equations;
        anchors.Add(white);
        var phi = new double[white.Parameters];
        Minimum minimum = Descents.FromAnywhere(white, phi);
        CountFailure(minimum.Outcome != Outcome.Stalled);
        Consider(white, phi, minimum);
        var exploring = (UserEquations)white.Exploring();
        for (int side = 0; side < 2 * phi.Length; side++)
            Descend(exploring, Scaled(Vectors.Axis(phi.Length, side / 2), side % 2 == 0 ? RivalDistance : -RivalDistance));
        for (int attempt = 0; minimum.IsSolved && attempt < ScatteredStarts / white.Units.Count; attempt++)
            Descend(exploring, Scattered(exploring, phi, attempt));
        return matched.Origin;
    }

    /// <summary>The minimum under scattered weights, from one under the true weights. Both are inside the same hull.</summary>
    private static double[] Scattered(UserEquations anchor, double[] from, int attempt)
    {
        var weights = new double[anchor.Units.Stride];
        RandomStarts.Draw(attempt, weights.AsSpan(0, anchor.Units.Count));
        for (int i = 0; i < anchor.Units.Count; i++)
            weights[i] *= anchor.Units.Weight(i);
        WeightedRows units = new WeightedRows().View(anchor.Units, anchor.Units.Dimension);
        units.SetWeights(weights);
        double[] phi = [.. from];
        StatisticMinimizer.Minimize(anchor, phi, units: units);
        return phi;
    }

    private void Descend(UserEquations anchor, double[] phi) => Consider(anchor, phi, StatisticMinimizer.Minimize(anchor, phi));

    private void Consider(UserEquations anchor, double[] phi, Minimum minimum)
    {
        if (Descents.Improves(anchor, phi, minimum, Best?.Minimum))
            Best = Accept(EstimateChecks.RegularFit(anchor.Move(phi), minimum.Value)) ?? Best;
    }
}
