#nullable enable

namespace EmpiricalLikelihood.Benchmarks.Stress;

/// <summary>Checks that a confidence set and the test agree along a line.</summary>
internal sealed class SetChecks(Func<double, double> statistic, double criticalValue, double estimate)
{
    /// <summary>Statistics that differ by this much are taken as equal.</summary>
    public const double StatisticTolerance = 1e-5;

    /// <summary>The relative error of a value that has been through a few operations.</summary>
    public const double Rounding = 4e-15;

    /// <summary>"Just inside" an end, as a share of its distance from the estimate.</summary>
    private const double Nudge = 1e-6;

    /// <param name="pieces">The set, in rising order.</param>
    /// <param name="reach">How far beyond an outer end to look, in its distances from the estimate.</param>
    public Verdict? Pieces((double Lower, double Upper)[] pieces, double reach)
    {
        if (!pieces.Any(piece => piece.Lower <= estimate && estimate <= piece.Upper))
            return Verdict.Wrong("estimate outside the set", $"the estimate is {estimate}");
        double[] gaps = [.. pieces.Zip(pieces.Skip(1), (a, b) => (a.Upper + b.Lower) / 2)],
            outside = [double.NegativeInfinity, .. gaps, double.PositiveInfinity];
        return pieces
            .Select((piece, k) => Piece(piece.Lower, piece.Upper, reach, outside[k], outside[k + 1]))
            .FirstOrDefault(fault => fault is not null)
            ?? gaps.Select(gap => Rejects(gap, "accepted in a gap")).FirstOrDefault(fault => fault is not null)
            ?? Beyond(pieces[0].Lower, -reach)
            ?? Beyond(pieces[^1].Upper, reach);
    }

    /// <summary>An end has the critical value as its statistic, or else the statistic jumps across that value there.</summary>
    /// <remarks>The steps from it stop at a point inside its piece and at one outside, so that neither lands in the next piece.</remarks>
    public Verdict? End(double end, double inside, double outside, double blur = 0)
    {
        if (double.IsInfinity(end) || Math.Abs(statistic(end) - criticalValue) <= StatisticTolerance)
            return null;
        double nudge = Math.Max(Nudge * Distance(end), Math.Max(blur, Rounding * Math.Abs(end)));
        return Accepts(end + Math.Clamp(inside - end, -nudge, nudge), "rejected just inside an end")
            ?? Rejects(end + Math.Clamp(outside - end, -nudge, nudge), "accepted just outside an end");
    }

    private Verdict? Piece(double lower, double upper, double reach, double below, double above)
    {
        double middle = (double.IsFinite(lower), double.IsFinite(upper)) switch
        {
            (true, true) => lower + (upper - lower) / 2,
            (true, false) => lower + reach * Distance(lower),
            (false, true) => upper - reach * Distance(upper),
            _ => (double.IsFinite(estimate) ? estimate : 0) + Math.Log(reach) * Distance(0),
        };
        return End(lower, middle, below) ?? End(upper, middle, above) ?? Accepts(middle, "rejected within a piece");
    }

    private Verdict? Beyond(double end, double reach) =>
        double.IsInfinity(end)
            ? null
            : Rejects(end + reach * Math.Max(Distance(end), 100 * Rounding * Math.Abs(end)), "accepted beyond the set");

    /// <summary>A length for steps from an end, which for discrete data can be the estimate itself.</summary>
    private double Distance(double end) =>
        double.IsFinite(estimate) && Math.Abs(end - estimate) > Rounding * Math.Abs(end) ? Math.Abs(end - estimate)
        : end != 0 ? Math.Sqrt(Nudge) * Math.Abs(end)
        : 1;

    private Verdict? Accepts(double theta, string fault) =>
        statistic(theta) is var value && value <= criticalValue + StatisticTolerance ? null : Wrong(fault, theta, value);

    private Verdict? Rejects(double theta, string fault) =>
        statistic(theta) is var value && value >= criticalValue - StatisticTolerance ? null : Wrong(fault, theta, value);

    private Verdict Wrong(string fault, double theta, double value) =>
        Verdict.Wrong(fault, $"the statistic at {theta} is {value}, and the critical value is {criticalValue}");
}
