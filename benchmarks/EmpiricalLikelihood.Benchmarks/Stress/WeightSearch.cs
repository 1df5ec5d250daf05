#nullable enable

namespace EmpiricalLikelihood.Benchmarks.Stress;

/// <summary>
/// A multi-start climb over the convex set of weights whose statistic is at most the critical value. Each fit that it visits
/// belongs to the original likelihood's region, so a value that it finds outside the confidence set proves the set wrong.
/// </summary>
internal sealed class WeightSearch(Refit refit, double[] frequencies, double criticalValue)
{
    private const int RowStarts = 8,
        RandomStarts = 4,
        MaxSteps = 25;

    /// <summary>A climb ends when its step has shrunk to this share, or gains this share of the distance climbed.</summary>
    private const double LeastShare = 0.05,
        LeastGain = 1e-6;

    /// <summary>A continuation's steps are halved so often, until each misses its linear prediction by at most this share.</summary>
    private const int LeastHalvings = 6,
        MaxHalvings = 20;

    private const double MaxBend = 0.1;

    private const double StatisticTolerance = 1e-9;

    private readonly int n = frequencies.Length;
    private readonly double[] equal = Arrays.Shares(frequencies);
    private readonly double total = frequencies.Sum();

    /// <summary>The ends of the climbs: from the estimate, from starts against the most influential rows, and from random ones.</summary>
    public IEnumerable<(double Value, double[] Weights)> Summits(WeightedFit centre, Source source)
    {
        IEnumerable<int> rows = Enumerable.Range(0, n);
        double[][] pulls =
        [
            new double[n],
            .. rows.OrderByDescending(i => Math.Abs(centre.Influence[i]))
                .Take(RowStarts / 2)
                .Union(Source.Repeat(RowStarts / 2, () => source.Integer(0, n - 1)))
                .Select(row => rows.Select(i => i == row ? -1.0 : 0).ToArray()),
            .. Source.Repeat(RandomStarts, () => Source.Repeat(n, () => Math.Pow(source.Gaussian(), 3))),
        ];
        foreach (double[] weights in pulls.Select(Extreme))
        {
            if (refit(weights, centre.Parameters) is not { } fit)
                continue;
            yield return Climb(weights, fit, -1, centre.Value);
            yield return Climb(weights, fit, 1, centre.Value);
        }
    }

    /// <summary>
    /// The fit that the estimate turns into as the weights move straight to these; null if it is lost or jumps. A climb's long steps
    /// can land on another root: across a pole, or where an equation vanishes in every row.
    /// </summary>
    public WeightedFit? Continue(WeightedFit centre, double[] weights)
    {
        WeightedFit? Along(WeightedFit fit, double from, double to, int halvings)
        {
            double[] change = [.. weights.Zip(equal, (end, start) => (to - from) * (end - start))];
            WeightedFit? next = refit([.. equal.Zip(weights, (start, end) => start + to * (end - start))], fit.Parameters);
            double predicted = Arrays.Dot(fit.Influence, change),
                allowed = MaxBend * Arrays.Times(fit.Influence, change).Sum(Math.Abs);
            if (next is not null && halvings >= LeastHalvings && Math.Abs(next.Value - fit.Value - predicted) <= allowed)
                return next;
            double middle = (from + to) / 2;
            return halvings < MaxHalvings && Along(fit, from, middle, halvings + 1) is { } half
                ? Along(half, middle, to, halvings + 1)
                : null;
        }

        return Along(centre, 0, 1, 0);
    }

    private (double Value, double[] Weights) Climb(double[] weights, WeightedFit fit, int side, double estimate)
    {
        double share = 1;
        for (int step = 0; step < MaxSteps && share > LeastShare; step++)
        {
            double[] target = Extreme(Array.ConvertAll(fit.Influence, value => side * value)),
                trial = [.. weights.Zip(target, (from, to) => from + share * (to - from))];
            if (refit(trial, fit.Parameters) is not { } next || !(side * (next.Value - fit.Value) > 0))
            {
                share /= 2;
                continue;
            }
            bool settled = Math.Abs(next.Value - fit.Value) < LeastGain * Math.Abs(next.Value - estimate);
            (weights, fit) = (trial, next);
            if (settled)
                break;
        }
        return (fit.Value, weights);
    }

    /// <summary>The allowed weights with the largest weighted sum of these values: they go as frequency/(a − value).</summary>
    private double[] Extreme(double[] values)
    {
        double[] counted = Arrays.Counted(values, equal),
            weights = new double[n];
        double top = counted.Max(),
            range = top - counted.Min(),
            logGap = 0;
        for (int iteration = 0; iteration < 100 && range > 0; iteration++)
        {
            double gap = Math.Exp(logGap),
                sum = 0,
                logs = 0,
                squares = 0;
            for (int i = 0; i < n; i++)
                sum += weights[i] = equal[i] > 0 ? equal[i] / (gap + (top - values[i]) / range) : 0;
            for (int i = 0; i < n; i++)
            {
                double ratio = equal[i] > 0 ? (weights[i] /= sum) / equal[i] : 1;
                logs += equal[i] * Math.Log(ratio);
                squares += equal[i] * (ratio - 1) * (ratio - 1);
            }
            double statistic = -2 * total * logs;
            if (Math.Abs(statistic - criticalValue) < StatisticTolerance)
                return weights;

            // Newton's step for the log of the statistic, which is nearly linear in the log of the gap.
            logGap += Math.Clamp(Math.Log(statistic / criticalValue) * statistic / (2 * total * gap * sum * squares), -2, 2);
        }
        return equal;
    }
}
