namespace EmpiricalLikelihood.Models;

/// <summary>
/// Reads a caller's equations as the scores of an objective, and climbs that by coordinate ascent. Scores shrink towards every
/// plateau, where Gauss–Newton steps follow them; the objective does not lead there. The end is only a start, so equations that are no
/// scores come to no harm.
/// </summary>
internal static class ScoreAscent
{
    /// <summary>Enough rounds of the parameters to come near a maximum, from where Gauss–Newton steps are faster.</summary>
    private const int Rounds = 20;

    /// <summary>A step is first tried this long, in natural units, so as not to pass the nearest maximum. It may grow to the second.</summary>
    private const double FirstLength = 0.125,
        MaxLength = 64;

    /// <summary>A step need only come within this share of the maximum along its axis.</summary>
    private const double Tolerance = 0.05;

    /// <param name="start">As many equations as parameters, in natural units.</param>
    /// <param name="sign">1 if they may be the gradient of what is maximised, and −1 if of what is minimised.</param>
    /// <returns>The equations about the end, in natural units.</returns>
    public static UserEquations From(UserEquations start, int sign)
    {
        UserEquations equations = start;
        for (int round = 0; round < Rounds; round++)
        {
            for (int k = 0; k < start.Parameters; k++)
                equations = Step(equations, k, sign);
            equations = NaturalUnits.At(equations, equations.Origin)!;
        }
        return equations;
    }

    /// <summary>Moves one parameter to just short of where its own score changes sign.</summary>
    private static UserEquations Step(UserEquations equations, int k, int sign)
    {
        double first = Score(0);
        if (first == 0)
            return equations;
        int side = first > 0 ? sign : -sign;
        double root = RootFinder.Find(Fall, -1, FirstLength, MaxLength, Tolerance, SolverOptions.Default.MaxIterations),
            step = side * (1 - Tolerance) * Math.Min(root, MaxLength);
        return double.IsNaN(Score(step)) ? equations : equations.Move(Along(step));

        double[] Along(double distance) => [.. equations.Origin.Select((_, j) => j == k ? distance : 0)];

        double Score(double distance) => equations.Summarize(Along(distance))?.Means[k] ?? double.NaN;

        // The end of the domain stops a step as a maximum does.
        (double, double) Fall(double length) =>
            (-Score(side * length) / first is var fall && double.IsNaN(fall) ? 1 : fall, double.NaN);
    }
}
