#nullable enable

namespace EmpiricalLikelihood.Benchmarks.Stress;

/// <summary>
/// Frank and Wolfe's method, from several starts, over the convex set of weights whose statistic is at most the critical value.
/// Every value that it visits belongs to the confidence set, so one outside the library's set proves that set short.
/// </summary>
internal sealed class WeightSearch(Reweighting quantity, WeightedPoint centre, double criticalValue)
{
    private const int MaxSteps = 40;

    /// <summary>Up to so many units, where other extremes are likely, there are twelve more starts. Beyond it there are three.</summary>
    private const int FewUnits = 40;

    /// <summary>A climb ends when its step has shrunk to this share, or gains this share of the distance climbed.</summary>
    private const double LeastShare = 0.05,
        LeastGain = 1e-6;

    /// <summary>A continuation's steps are halved so often, until each misses its linear prediction by at most this share.</summary>
    private const int LeastHalvings = 5,
        MaxHalvings = 16;

    private const double MaxBend = 0.1;

    private const double StatisticTolerance = 1e-8;

    private readonly double[] equal = centre.Weights;
    private readonly double total = quantity.Frequencies.Sum();

    /// <summary>The ends of the climbs: from the estimate, from starts against influential or random units, and from random weights.</summary>
    public List<WeightedPoint> Summits(Source source)
    {
        int n = equal.Length,
            each = n <= FewUnits ? 4 : 1;
        double[][] pulls =
        [
            new double[n],
            .. Enumerable
                .Range(0, n)
                .OrderByDescending(i => Math.Abs(centre.Influence[i]))
                .Take(each)
                .Union(Arrays.Repeat(each, () => source.Integer(0, n - 1)))
                .Select(unit => Array.ConvertAll(Arrays.Axis(n, unit), value => -value)),
            .. Arrays.Repeat(each, () => Arrays.Repeat(n, () => Math.Pow(source.Gaussian(), 3))),
        ];
        List<WeightedPoint> summits = [];
        foreach (WeightedPoint start in pulls.Select(pull => quantity.At(Extreme(pull), centre.Thetas)).OfType<WeightedPoint>())
        {
            Climb(start, -1, summits, mayCross: true);
            Climb(start, 1, summits, mayCross: true);
        }
        return summits;
    }

    /// <summary>
    /// The fit that the estimate turns into as the weights move straight to these; null if it is lost or jumps. A climb's long steps
    /// can land on another root: across a pole, or where an equation vanishes in every row.
    /// </summary>
    public WeightedPoint? Continue(double[] weights)
    {
        WeightedPoint? Towards(WeightedPoint from, double[] to, int halvings)
        {
            if (halvings >= LeastHalvings && quantity.At(to, from.Thetas) is { } next)
            {
                double[] terms = Arrays.Times(from.Influence, [.. to.Zip(from.Weights, (end, start) => end - start)]);
                if (Math.Abs(next.Value - from.Value - terms.Sum()) <= MaxBend * terms.Sum(Math.Abs))
                    return next;
            }
            return halvings < MaxHalvings && Towards(from, Between(from.Weights, to, 0.5), halvings + 1) is { } half
                ? Towards(half, to, halvings + 1)
                : null;
        }

        return Towards(centre, weights, 0);
    }

    private static double[] Between(double[] from, double[] to, double share) => [.. from.Zip(to, (a, b) => a + share * (b - a))];

    private void Climb(WeightedPoint point, int side, List<WeightedPoint> summits, bool mayCross)
    {
        double share = 1;
        for (int step = 0; step < MaxSteps && share > LeastShare; step++)
        {
            double[] target = Extreme(Array.ConvertAll(point.Influence, value => side * value));
            WeightedPoint? next = quantity.At(Between(point.Weights, target, share), point.Thetas);
            double gain = side * (next?.Value - point.Value) ?? double.NaN;
            if (Math.Abs(gain) <= LeastGain * Math.Abs(point.Value - centre.Value))
                break;
            if (gain > 0)
            {
                point = next!;
                continue;
            }
            share /= 2;

            // A step that lands behind the estimate may have passed through a pole, into the set's far piece.
            if (mayCross && side * (next?.Value - centre.Value) < 0)
            {
                mayCross = false;
                Climb(next!, side, summits, mayCross: false);
            }
        }
        summits.Add(point);
    }

    /// <summary>The allowed weights with the largest weighted sum of these values: they go as frequency/(a − value).</summary>
    private double[] Extreme(double[] values)
    {
        var weights = new double[values.Length];
        double top = values.Max(),
            range = top - values.Min(),
            logGap = 0;
        for (int iteration = 0; iteration < 100 && range > 0; iteration++)
        {
            double gap = Math.Exp(logGap),
                sum = 0,
                logs = 0,
                squares = 0;
            for (int i = 0; i < weights.Length; i++)
                sum += weights[i] = equal[i] / (gap + (top - values[i]) / range);
            for (int i = 0; i < weights.Length; i++)
            {
                double ratio = (weights[i] /= sum) / equal[i];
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
