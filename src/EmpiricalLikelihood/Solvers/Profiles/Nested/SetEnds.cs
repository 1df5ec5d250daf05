namespace EmpiricalLikelihood.Solvers;

/// <summary>Holds the ends of a confidence set to its test, which reaches them by other steps and so can meet other minima.</summary>
/// <param name="test">The test's search at a distance.</param>
/// <param name="level">The critical value.</param>
internal sealed class SetEnds(Func<double, ProfileResult> test, double level)
{
    /// <summary>A statistic within this share of the level is at the level.</summary>
    private const double SameLevel = 1e-6;

    /// <summary>The relative step from an end within which a jump across the level is at that end.</summary>
    private const double FirstStep = 1e-7;

    private const double StepGrowth = 8;

    /// <summary>An end that must move in by more than this share rests on a minimum that the test has missed, and not on noise.</summary>
    private const double MaxRetreat = 1e-3;

    /// <summary>The relative width to which a jump is bracketed.</summary>
    private const double JumpWidth = 1e-9;

    /// <summary>The pieces, with each end where the test crosses the level; null if there is no such place for one.</summary>
    public Segment[]? Settle(Segment[] pieces)
    {
        var settled = new List<Segment>();
        foreach (var (near, far) in pieces)
        {
            if (Settle(near, -1) is not { } from || Settle(far, 1) is not { } to || from > to)
                return null;
            settled.Add(new(from, to));
        }
        return Segment.Union(settled);
    }

    /// <summary>Walks out from an end that the test accepts, or in from one that it rejects. A test that stalls contradicts nothing.</summary>
    private double? Settle(double end, int outwards)
    {
        if (end == 0 || double.IsInfinity(end) || Excess(end) is not { } excess || excess == 0)
            return end;
        int way = excess < 0 ? outwards : -outwards;
        double last = end;
        for (double step = FirstStep; step < (excess < 0 ? Survey.Horizon : MaxRetreat); step *= StepGrowth)
        {
            double next = way > 0 ? end * (1 + step) : end / (1 + step);
            if (Excess(next) is not { } there)
                return last == end ? end : null;
            if (there == 0)
                return next;
            if (there < 0 != excess < 0)
            {
                return last == end ? end
                    : excess < 0 ? Bisect(last, next)
                    : Bisect(next, last);
            }
            last = next;
        }
        return null;
    }

    private double? Bisect(double accepted, double rejected)
    {
        while (Math.Abs(rejected - accepted) > JumpWidth * accepted)
        {
            double middle = (accepted + rejected) / 2;
            if (Excess(middle) is not { } excess)
                return null;
            if (excess == 0)
                return middle;
            (accepted, rejected) = excess < 0 ? (middle, rejected) : (accepted, middle);
        }
        return accepted;
    }

    /// <summary>The statistic less the level: 0 if they are the same, and null if the test stalls.</summary>
    private double? Excess(double distance)
    {
        ProfileResult result = test(distance);
        if (!result.IsFound)
            return null;
        double excess = result.Point.Value - level;
        return Math.Abs(excess) <= SameLevel * level ? 0 : excess;
    }
}
