namespace EmpiricalLikelihood.Models;

/// <summary>The weighted Kaplan–Meier curve at a time or, for the area under it (the restricted mean), its mean height up to then.</summary>
internal sealed class KaplanMeier(RiskSets sets, double time, bool isArea)
    : WeightedStatistic(sets.Times.Length, "times", $"{(isArea ? "restricted mean to" : "survival at")} {Text.Number(time, 12)}")
{
    /// <summary>Under delayed entry a risk set is a difference of sums, and a weight below this is their rounding.</summary>
    private const double LeastAtRisk = 1e-13;

    private readonly int count = sets.CountBy(time);

    public override double[][] Contrasts =>
        [
            [isArea ? time : 1],
        ];

    /// <summary>The curve just after each event time, and first its start of 1.</summary>
    public double[] Curve(double[] weights)
    {
        using var scratch = ScratchRows.Rent();
        WeightedRows sums = scratch.Take(count + 1, 3);
        WriteCurve(weights, sums[0], sums[1], sums[2]);
        return sums[2].Slice(0, count + 1).ToArray();
    }

    public override bool Evaluate(double[] weights, double[] estimate, WeightedRows gradients)
    {
        using var scratch = ScratchRows.Rent();
        WeightedRows sums = scratch.Take(count + 1, 3);
        Span<double> survivors = sums[0],
            failures = sums[1],
            curve = sums[2];
        WriteCurve(weights, survivors, failures, curve);

        // Going back in time, the value is that of a curve that starts at 1 just after the event time.
        double value = isArea ? Width(count) : 1;
        for (int k = count - 1; k >= 0; k--)
        {
            double inverse = failures[k] > 0 ? 1 / (survivors[k] + failures[k]) : 0,
                outliving = failures[k] > 0 ? survivors[k] * inverse : 1,
                slope = curve[k] * value * inverse;
            (survivors[k], failures[k]) = (slope * failures[k] * inverse, -slope * outliving);
            value = outliving * value + (isArea ? Width(k) : 0);
        }

        estimate[0] = value;
        sets.Spread(survivors, failures, count, gradients[0]);
        return true;
    }

    public override string? Check(double[] weights)
    {
        double last = sets.LastFollowed(weights),
            zero = Array.IndexOf(Curve(weights), 0) is var k and > 0 ? sets.EventTimes[k - 1] : double.NaN;
        string argument = isArea ? "horizon" : "at";
        if (zero < last)
        {
            throw Failure.Degenerate(
                Text.Of($"The curve falls to 0 at {zero}, where all at risk have the event, though others enter later. ")
                    + "Start from a later time: keep the rows that outlive it, and raise earlier entries to it.",
                "entries"
            );
        }
        // The whole curve is a quantile's, which makes its own remarks on how it ends.
        bool isWhole = double.IsInfinity(time);
        if (time > last && double.IsNaN(zero) && !isWhole)
        {
            string fault = Text.Of($"{argument} is {time}, but no row was followed beyond {last}");
            throw Failure.Degenerate($"{fault}, and the curve is unknown from there.", argument);
        }

        return FirstGap(weights) is var (from, to)
                ? Text.Of($"No row is at risk from {from} to {to}. The result takes it that there are no events then.")
            : isWhole ? null
            : zero <= time && !isArea
                ? "The curve has reached 0. The interval is that of a proportion with Peto's effective sample size."
            : Enumerable.Range(0, Rows).Any(i => sets.Events[i] && sets.Times[i] <= time && weights[i] > 0) ? null
            : Text.Of($"There is no event by {time}. The interval is that of a proportion of those still at risk.");
    }

    /// <summary>Peto's size is the rows that end the curve, over the share that was left before them.</summary>
    public override (Func<int, bool> IsTrial, double Reach, double Share)? Boundary(double[] weights, double estimate)
    {
        double[] curve = Curve(weights);
        return estimate >= 1 - Rounding ? (i => sets.Times[i] >= time && !(sets.Entries?[i] >= time), -1, 1)
            : Array.IndexOf(curve, 0) is var k and > 0 && !isArea
                ? (i => sets.Events[i] && sets.Times[i] == sets.EventTimes[k - 1], 1, curve[k - 1])
            : null;
    }

    public override string NoSpread(int parameter) =>
        Text.Of($"No row is at risk at {time}, or all have the event at one time, so the data say nothing of the error.");

    private void WriteCurve(double[] weights, Span<double> survivors, Span<double> failures, Span<double> curve)
    {
        sets.Sum(weights, count, survivors, failures);
        curve[0] = 1;
        for (int k = 0; k < count; k++)
        {
            survivors[k] = sets.Entries is not null && survivors[k] < LeastAtRisk ? 0 : survivors[k];
            curve[k + 1] = failures[k] > 0 ? curve[k] * (survivors[k] / (survivors[k] + failures[k])) : curve[k];
        }
    }

    /// <summary>The share of the time for which the curve is on the step before an event time.</summary>
    private double Width(int k) => ((k < count ? sets.EventTimes[k] : time) - (k > 0 ? sets.EventTimes[k - 1] : 0)) / time;

    /// <summary>The first stretch before the time in which all who had entered have left.</summary>
    private (double From, double To)? FirstGap(double[] weights)
    {
        double? reached = null;
        foreach (int i in sets.ByEntry.Where(i => weights[i] > 0))
        {
            if (reached < time && sets.Entries![i] > reached)
                return (reached.Value, sets.Entries[i]);
            reached = Math.Max(reached ?? 0, sets.Times[i]);
        }

        return null;
    }
}
