using EmpiricalLikelihood.Data;
using EmpiricalLikelihood.Numerics;
using EmpiricalLikelihood.Solvers;

namespace EmpiricalLikelihood.Models;

/// <summary>The mean of the rows: g = x − θ, as in equations (2.2) and (2.3) of Tsao and Wu.</summary>
internal sealed class MeanModel : Model
{
    private readonly Whitening white;

    /// <summary>No white row is longer than this.</summary>
    private readonly double radius;

    private MeanModel(Sample sample, Whitening white)
        : base(sample, white.Coordinates)
    {
        this.white = white;
        for (int j = 0; j < Dimension; j++)
        {
            double magnitude = white.Rows.Magnitude(j);
            radius += magnitude * magnitude;
        }
        radius = Math.Sqrt(radius);
    }

    public override WeightedRows MeanRows => white.Rows;

    public static MeanModel Of(Sample sample)
    {
        sample.RequireMoreRowsThan(sample.Rows.Dimension, "the mean of so many columns");
        return new(sample, sample.Whiten());
    }

    /// <summary>Null for a singular sample. Simulations meet many, and exceptions are slow.</summary>
    public static MeanModel? TryOf(Sample sample) =>
        sample.Rows.Count > sample.Rows.Dimension && Whitening.Of(sample.Rows, out _) is { } white ? new(sample, white) : null;

    public override string Name(int parameter) => Text.Indexed("mean", parameter, Dimension);

    public override double Statistic(ReadOnlySpan<double> theta, SolverOptions options, StatisticDetails? details = null)
    {
        Span<double> direction = stackalloc double[theta.Length];
        double distance = Coordinates.Locate(theta, direction);
        using var solver = DualSolver.Rent();
        StoppingRule rule = options.StoppingRule(polished: details is not null);
        DualSolution solution = solver.SolveAt(Along(direction), distance, Sample.Rows, theta, rule);
        if (details is not null && solution.Outcome == Outcome.Solved)
            Explain(solution, direction, distance, details);
        return solution.Statistic;
    }

    public override RayPoint FindOnRay(
        ReadOnlySpan<double> direction,
        in RayTarget target,
        SolverOptions options,
        StatisticDetails? details = null
    )
    {
        using var solver = DualSolver.Rent();
        DualSolution solution = solver.FindOnRay(Along(direction), target, options.StoppingRule(polished: details is not null));
        if (details is not null && solution.Outcome == Outcome.Solved)
            Explain(solution, direction, solution.Point.Distance, details);
        return solution.Point;
    }

    public override LikelihoodRatio Augment(PseudoRow[] extra) => new AugmentedMean(this, extra);

    public override Model Project(double[][] contrasts)
    {
        var projected = new WeightedRows(Sample.Rows, contrasts.Length);
        for (int k = 0; k < contrasts.Length; k++)
        {
            // Only the columns in use are read, so that all d intervals together cost one copy of the data.
            int first = Math.Max(0, Array.FindIndex(contrasts[k], c => c != 0)),
                last = Array.FindLastIndex(contrasts[k], c => c != 0);
            Sample.Rows.Combine(contrasts[k].AsSpan(first, last + 1 - first), 0, projected[k], first);
        }
        InputReader.CheckFinite(projected, nameof(contrasts));
        return new MeanModel(
            Sample.With(projected, Sample.Name),
            Whitening.Of(projected, out RankDefect defect) ?? throw DependentContrast(defect.Column)
        );
    }

    public override Func<double[], Model?> CreateRefitter() => frequencies => TryOf(Sample.Reweigh(frequencies));

    public override WeightedRows Influence() => white.Rows.Gather([.. Enumerable.Range(0, white.Rows.Count)]);

    protected override Whitening WhiteEstimatingValues() => white;

    private Ray Along(ReadOnlySpan<double> direction) => new(white.Rows, default, direction, radius);

    /// <summary>The gradient of l is −2nλ, in white coordinates.</summary>
    private void Explain(in DualSolution solution, ReadOnlySpan<double> direction, double distance, StatisticDetails details)
    {
        var point = new double[Dimension];
        Vectors.Scale(direction, distance, point);
        ReadOnlySpan<double> multiplier = solution.Multiplier;
        details.Weights = solution.Weights(point);
        details.Multiplier = solution.UsedExactRows ? multiplier.ToArray() : Coordinates.Covector(multiplier);
        details.Gradient = solution.UsedExactRows ? Coordinates.WhiteCovector(multiplier) : multiplier.ToArray();
        Vectors.Scale(details.Gradient, -2 * SampleSize, details.Gradient);
    }
}
