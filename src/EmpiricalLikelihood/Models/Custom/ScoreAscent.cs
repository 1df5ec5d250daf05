using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Models;

/// <summary>
/// Reads a caller's equations as the scores of an objective, and climbs that by the steps of Berndt, Hall, Hall and Hausman. Scores
/// shrink towards every plateau, where matching moments follows them; the objective does not lead there. The end is only a start,
/// so equations that are no scores come to no harm.
/// </summary>
internal static class ScoreAscent
{
    /// <summary>Enough to reach the slopes of a summit, from where Newton's method is faster.</summary>
    private const int MaxSteps = 30;

    /// <summary>A line search starts this far out, in natural units, so as not to step over the nearest summit.</summary>
    private const double FirstReach = 0.125;

    /// <summary>The most doublings or bisections in a line search.</summary>
    private const int MaxTrials = 10;

    /// <summary>A line search ends once the slope is within this share of its first value from zero.</summary>
    private const double FlatShare = 0.2;

    /// <param name="start">As many equations as parameters, in natural units.</param>
    /// <param name="sign">1 if they may be the gradient of what is maximised, and −1 if of what is minimised.</param>
    /// <returns>The equations about the end, in natural units.</returns>
    public static UserEquations From(UserEquations start, int sign)
    {
        UserEquations equations = start;
        for (int step = 0; step < MaxSteps && Step(equations, sign) is { } next; step++)
            equations = next;
        return equations;
    }

    private static UserEquations? Step(UserEquations equations, int sign)
    {
        WeightedRows scores = equations.ValuesAlong(0, 0)!;
        if (Whitening.Of(scores, out _, centred: false) is not { Coordinates: var white })
            return null;

        int p = equations.Parameters;
        double[] mean = Means(scores),
            uphill = white.Covector(white.WhiteDisplacement(mean)),
            direction = [.. uphill.Select((change, k) => sign * change / equations.Gain[k * p + k])];
        Vectors.Normalize(direction);
        double first = Vectors.Dot(uphill, mean),
            reach = Summit(length =>
                equations.ValuesAt(Along(length)) is { } values ? Vectors.Dot(uphill, Means(values)) / first : double.NaN
            );
        return reach > 0 ? NaturalUnits.At(equations, equations.Move(Along(reach)).Origin) : null;

        double[] Along(double length) => Array.ConvertAll(direction, part => length * part);
    }

    /// <summary>Roughly where a slope that starts at 1 first falls to zero; 0 if it is not positive anywhere that was tried.</summary>
    private static double Summit(Func<double, double> slope)
    {
        double rising = 0,
            falling = double.PositiveInfinity;
        for (int trial = 0; trial < MaxTrials; trial++)
        {
            double length = double.IsInfinity(falling) ? Math.Max(FirstReach, 2 * rising) : (rising + falling) / 2,
                found = slope(length);
            if (Math.Abs(found) < FlatShare)
                return length;
            (rising, falling) = found > 0 ? (length, falling) : (rising, length);
        }
        return rising;
    }

    private static double[] Means(WeightedRows values) => [.. Enumerable.Range(0, values.Dimension).Select(values.Mean)];
}
