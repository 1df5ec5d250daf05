using EmpiricalLikelihood.Data;
using EmpiricalLikelihood.Numerics;
using EmpiricalLikelihood.Solvers;
using MathNet.Numerics;

namespace EmpiricalLikelihood.Models;

/// <summary>
/// A quantile: P(X &lt; θ) ≤ p ≤ P(X ≤ θ). The statistic is a staircase that is binomial on each step, so nothing is iterated.
/// </summary>
/// <remarks>
/// Going either way from the estimate, step 0 has statistic 0, and each step includes its far end, which is a data value.
/// </remarks>
internal sealed class QuantileModel : Model
{
    private readonly double probability,
        estimate;

    /// <summary>The different values in order, and the weight at or below each.</summary>
    private readonly double[] values,
        counts;

    /// <summary>The least and the greatest index whose value is a sample quantile.</summary>
    private readonly int low,
        high;

    private QuantileModel(Sample sample, double probability, double[] values, double[] counts, int low, int high)
        : base(sample, new([1], [low == high ? values[low] : values[low] / 2 + values[high] / 2], [0], [1]))
    {
        (this.probability, this.values, this.counts, this.low, this.high) = (probability, values, counts, low, high);
        estimate = Coordinates.Origin()[0];
    }

    public static QuantileModel Of(Sample sample, double probability)
    {
        WeightedRows rows = sample.Rows;
        sample.RequireMoreRowsThan(1, "a quantile");
        double[] values = rows[0].Slice(0, rows.Count).ToArray(),
            counts = [.. Enumerable.Range(0, rows.Count).Select(rows.Weight)];
        Array.Sort(values, counts);
        int last = 0;
        for (int i = 1; i < values.Length; i++)
        {
            double total = counts[last] + counts[i];
            if (values[i] != values[last])
                values[++last] = values[i];
            counts[last] = total;
        }
        if (last == 0)
            throw Failure.Degenerate($"{sample.Name} is constant.", sample.Name);
        Array.Resize(ref values, last + 1);
        Array.Resize(ref counts, last + 1);

        // 0.3 of 10 values is 3, whatever the rounding of 0.3 says.
        double target = probability * counts[last],
            slack = 4 * Doubles.Epsilon * target;
        int low = Array.FindIndex(counts, count => count >= target - slack);
        return new(sample, probability, values, counts, low, counts[low] <= target + slack && low < last ? low + 1 : low);
    }

    public override string? Remark =>
        Math.Pow(Math.Max(probability, 1 - probability), SampleSize) is var chance and > 0.01
            ? $"In a sample this small, the quantile lies beyond the {(probability > 0.5 ? "greatest" : "least")} value with probability "
                + $"{Text.Number(chance, 2)}, and the data say nothing of how far."
            : null;

    public override string Name(int parameter) => $"{Text.Number(probability, 12)} quantile";

    public override double Statistic(ReadOnlySpan<double> theta, SolverOptions options, StatisticDetails? details = null) =>
        Statistic(theta[0], [], options, details);

    public override RayPoint FindOnRay(
        ReadOnlySpan<double> direction,
        in RayTarget target,
        SolverOptions options,
        StatisticDetails? details = null
    )
    {
        int side = Math.Sign(direction[0]),
            step = 0,
            beyond = LastStep(side);
        while (step < beyond && target.Limit > 0)
        {
            int middle = (step + beyond) / 2;
            double end = Distance(side, middle);
            if (target.IsFixed ? end >= target.Limit : target.IsPassed(end, Height(side, middle, [], options)))
                beyond = middle;
            else
                step = middle + 1;
        }

        // The goal is on this step, or on the riser before it.
        double height = Height(side, step, [], options),
            start = step == 0 ? 0 : Distance(side, step - 1);
        bool onStep = target.IsFixed || (!target.IsLevel && (step == 0 || target.DistanceFor(height) > start));
        if (details is not null)
            Height(side, onStep ? step : step - 1, [], options, details);
        if (onStep)
            return new(target.IsFixed ? target.Limit : target.DistanceFor(height), height, double.PositiveInfinity);
        if (details is not null)
            details.Gradient = start > 0 ? [side] : [];
        return target.AtJump(start);
    }

    /// <summary>The end of a step is a data value exactly, which the sum of estimate and distance need not be.</summary>
    public override double[] Point(ReadOnlySpan<double> direction, double distance)
    {
        int side = Math.Sign(direction[0]),
            step = FirstStep(side, step => Distance(side, step) >= distance);
        return [Distance(side, step) == distance ? End(side, step) : estimate + side * distance];
    }

    public override LikelihoodRatio Augment(PseudoRow[] extra) => new Augmented(this, extra);

    public override Model Project(double[][] contrasts)
    {
        double factor = contrasts[0][0];
        if (factor == 0)
            throw DependentContrast(0);
        var scaled = new WeightedRows(Sample.Rows, 1);
        Sample.Rows.Map(0, factor, 0, scaled[0]);
        return Of(
            Sample.With(InputReader.CheckFinite(scaled, nameof(contrasts)), Sample.Name),
            factor > 0 ? probability : 1 - probability
        );
    }

    public override Model? TryRefit(Sample resample) => Failure.IfItExists(rows => Of(rows, probability), resample);

    protected override Whitening? WhiteEstimatingValues()
    {
        var indicator = new WeightedRows(2, 1);
        indicator.SetRows([1 - probability, -probability]);
        indicator.SetWeights([probability * SampleSize, (1 - probability) * SampleSize, .. new double[Kernels.Padding - 2]]);
        return Whitening.Of(indicator, out _);
    }

    private double Statistic(double theta, PseudoRow[] extra, SolverOptions options, StatisticDetails? details)
    {
        int side = theta < estimate ? -1 : 1,
            index = Array.BinarySearch(values, theta);
        int step = side > 0 ? (index < 0 ? ~index : index) - high : low - (index < 0 ? ~index - 1 : index);
        return Height(side, Math.Max(0, step), extra, options, details);
    }

    private int LastStep(int side) => side > 0 ? values.Length - high : low + 1;

    private double End(int side, int step) =>
        step == LastStep(side) ? side * double.PositiveInfinity : values[side > 0 ? high + step : low - step];

    private double Distance(int side, int step) => Math.Abs(End(side, step) - estimate);

    /// <summary>The first step with a property that all later ones have too; the last step if there is none.</summary>
    private int FirstStep(int side, Func<int, bool> property)
    {
        var (step, beyond) = (0, LastStep(side));
        while (step < beyond)
        {
            int middle = (step + beyond) / 2;
            (step, beyond) = property(middle) ? (step, middle) : (middle + 1, beyond);
        }
        return step;
    }

    /// <summary>The statistic on a step: that of g = 1 − p for the values up to some index, and g = −p for the rest.</summary>
    private double Height(int side, int step, PseudoRow[] extra, SolverOptions options, StatisticDetails? details = null)
    {
        int index = side > 0 ? high + step - 1 : low - step;
        double n = counts[counts.Length - 1],
            p = probability,
            below = step == 0 ? n * p
            : index < 0 ? 0
            : counts[index];
        double mean = (below - n * p) / n,
            multiplier = mean / (p * (1 - p)),
            value = 0;
        double inverseLength = mean == 0 ? 0 : Math.Sqrt(below * (n - below) / (n * (n - 1))) / Math.Abs(mean);
        if (step > 0 && extra.Length == 0)
        {
            value =
                below == 0 || below == n
                    ? double.PositiveInfinity
                    : 2 * (below * SpecialFunctions.Log1p(mean / p) + (n - below) * SpecialFunctions.Log1p(-mean / (1 - p)));
        }
        else if (step > 0)
        {
            using var solver = DualSolver.Rent();
            int kinds = below == 0 || below == n ? 1 : 2;
            WeightedRows rows = solver.Rows(kinds + extra.Length, 1);
            double[] weights = solver.RowWeights();
            (rows[0, 0], weights[0]) = (1 - p, below);
            if (below < n)
                (rows[kinds - 1, 0], weights[kinds - 1]) = (-p, n - below);
            for (int k = 0; k < extra.Length; k++)
                rows[kinds + k, 0] = extra[k].Multiple(inverseLength) * mean;
            rows.SetWeights(weights);
            value = solver.Solve(rows, default, options.StoppingRule(polished: true));
            multiplier = solver.Multiplier[0];
        }

        if (details is not null && Doubles.IsFinite(value))
            Explain(index < 0 ? double.NegativeInfinity : values[index], multiplier, extra, mean, inverseLength, details);
        return Math.Max(0, value);
    }

    private void Explain(
        double cut,
        double multiplier,
        PseudoRow[] extra,
        double mean,
        double inverseLength,
        StatisticDetails details
    )
    {
        WeightedRows data = Sample.Rows;
        double Weight(double g) => 1 / ((data.Total + extra.Length) * (1 + multiplier * g));
        details.Weights =
        [
            .. Enumerable.Range(0, data.Count).Select(i => data.Weight(i) * Weight((data[i, 0] <= cut ? 1 : 0) - probability)),
            .. extra.Select(row => Weight(row.Multiple(inverseLength) * mean)),
        ];
        (details.Multiplier, details.Gradient) = ([multiplier], [0]);
    }

    private sealed class Augmented(QuantileModel model, PseudoRow[] extra) : LikelihoodRatio
    {
        public override double Statistic(ReadOnlySpan<double> theta, SolverOptions options, StatisticDetails? details = null) =>
            model.Statistic(theta[0], extra, options, details);

        public override double BoundaryDistance(ReadOnlySpan<double> direction, double level, SolverOptions options)
        {
            int side = Math.Sign(direction[0]),
                step = model.FirstStep(side, step => model.Height(side, step, extra, options) > level);
            return model.Distance(side, model.Height(side, step, extra, options) > level ? step - 1 : step);
        }
    }
}
