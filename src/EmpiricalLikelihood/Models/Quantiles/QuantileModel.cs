namespace EmpiricalLikelihood.Models;

/// <summary>
/// A quantile: P(X &lt; θ) ≤ p ≤ P(X ≤ θ). The statistic is a staircase that is binomial on each step, so nothing is iterated.
/// </summary>
internal class QuantileModel : SampleModel
{
    /// <summary>A greater chance that the quantile is beyond the data spoils the usual confidence levels.</summary>
    private const double NotableChance = 0.01;

    /// <summary>Guesses that have not closed a search's bracket by now give way to bisection.</summary>
    private const int MaxGuesses = 10;

    private readonly double probability;
    private readonly Staircase stairs;

    protected QuantileModel(Sample sample, double probability, Staircase stairs)
        : base(sample, new([1], [stairs.Estimate], [0], [1])) => (this.probability, this.stairs) = (probability, stairs);

    public static QuantileModel Of(Sample sample, double probability)
    {
        sample.RequireMoreRowsThan(1, "a quantile");
        return new(sample, probability, Staircase.Of(sample.Rows, probability) ?? throw sample.Refuse(new(0, IsConstant: true)));
    }

    public override string? Remark =>
        Math.Pow(Math.Max(probability, 1 - probability), RowCount) is var chance and > NotableChance
            ? $"In a sample this small, the quantile lies beyond the {(probability > 0.5 ? "greatest" : "least")} value with probability "
                + $"{Text.Number(chance, 2)}, and the data say nothing of how far."
            : null;

    /// <summary>How many observations there are to lie on either side.</summary>
    protected virtual double RowCount => stairs.Total;

    protected Staircase Stairs => stairs;

    protected double Probability => probability;

    /// <summary>Whether pseudo-observations can make a farther step the lower one.</summary>
    protected virtual bool AdjustedMayFall => false;

    public override Variation Variation => Variation.Steps;

    /// <summary>Woodruff's: a quarter of the interval at two standard errors, or of the nearest steps if ties make that empty.</summary>
    public override double WhiteError => (Reach(-1) + Reach(1)) / 4;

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
            step = FirstStepReaching(target, side, options);

        // The target is on this step, or on the riser before it.
        double height = Height(side, step, [], options),
            start = step == 0 ? 0 : stairs.Distance(side, step - 1);
        bool onStep = target.IsFixed || (!target.IsLevel && (step == 0 || target.DistanceFor(height) > start));
        if (details is not null)
            Height(side, onStep ? step : step - 1, [], options, details);
        if (onStep)
            return new(target.IsFixed ? target.Limit : target.DistanceFor(height), height, double.PositiveInfinity);
        details?.SetGradient(start > 0 ? stackalloc double[] { side } : default);
        return target.AtJump(start);
    }

    /// <summary>The end of a step is a data value exactly, which the sum of estimate and distance need not be.</summary>
    public override double[] Point(ReadOnlySpan<double> direction, double distance)
    {
        int side = Math.Sign(direction[0]),
            step = stairs.FirstStep(side, step => stairs.Distance(side, step) >= distance);
        return [stairs.Distance(side, step) == distance ? stairs.End(side, step) : stairs.Estimate + side * distance];
    }

    public override LikelihoodRatio Augment(PseudoRow[] extra) => new Augmented(this, extra);

    public override SampleModel Project(double[][] contrasts)
    {
        double factor = contrasts[0][0];
        if (factor == 0)
            throw DependentContrast(0);
        return Of(Sample.Project(contrasts), factor > 0 ? probability : 1 - probability);
    }

    public override Func<double[], SampleModel?> CreateSampleRefitter()
    {
        var (subset, buffer) = (new UnitSubset(), new double[Sample.Rows.Count]);
        return frequencies =>
        {
            Sample resample = Sample.Distinct.Resample(frequencies, subset);
            return Staircase.OfSorted(resample.Rows, probability, buffer) is { } steps
                ? new QuantileModel(resample, probability, steps)
                : null;
        };
    }

    public override SampleModel Refit(Sample sample) => Of(sample, probability);

    public override SampleModel SumWithin(Grouping grouping) => SumWithin(grouping, grouping.AsSample(grouping.Table(0)));

    public SampleModel SumWithin(Grouping grouping, Sample units) =>
        new SummedQuantileModel(units, Sample, grouping, probability, stairs);

    public override WeightedRows EstimatingValues()
    {
        var values = new WeightedRows(Sample.Rows, 1);
        WriteIndicators(Sample.Rows, stairs.Estimate, values[0]);
        return values;
    }

    public override SampleModel? Collapse(double[] frequencies) => BoundaryModel.Of(Sample, frequencies, _ => 0);

    protected override Whitening? WhiteEstimatingValues()
    {
        var indicator = new WeightedRows(2, 1);
        indicator.SetRows([1 - probability, -probability]);
        indicator.SetWeights([probability * SampleSize, (1 - probability) * SampleSize, .. new double[Kernels.Padding - 2]]);
        return Whitening.Of(indicator, out _);
    }

    /// <summary>Writes each row's g for a cut at or above it.</summary>
    protected void WriteIndicators(WeightedRows rows, double cut, Span<double> destination)
    {
        ReadOnlySpan<double> values = rows[0].Slice(0, rows.Count);
        for (int i = 0; i < values.Length; i++)
            destination[i] = Convert.ToInt32(values[i] <= cut) - probability;
    }

    /// <summary>The statistic with the rows up to a cut counted as below, and its weights and multiplier if they are wanted.</summary>
    /// <param name="cut">The greatest value that is below.</param>
    /// <param name="below">The weight of those rows; null on step 0.</param>
    /// <param name="extra">The pseudo-observations.</param>
    /// <param name="options">The options.</param>
    /// <param name="details">Receives the weights and the multiplier.</param>
    protected virtual double Solve(double cut, double? below, PseudoRow[] extra, SolverOptions options, StatisticDetails? details)
    {
        var g = new Indicators(below ?? stairs.Total * probability, stairs.Total, probability);
        var (statistic, multiplier) =
            below is null ? (0, 0)
            : extra.Length == 0 ? g.Binomial()
            : g.Augmented(extra, options);
        if (details is not null && Doubles.IsFinite(statistic))
            Explain(cut, multiplier, Array.ConvertAll(extra, g.ValueOf), details);
        return statistic;
    }

    /// <summary>Explains step 0, where each unit has its own frequency, and returns its statistic.</summary>
    protected double AtEstimate(PseudoRow[] extra, StatisticDetails? details)
    {
        if (details is not null)
        {
            double[] masses = [.. Indices.Select(Units.Count, Units.Frequency), .. extra.Select(_ => 1.0)];
            (details.Weights, details.Multiplier) = (Array.ConvertAll(masses, mass => mass / (SampleSize + extra.Length)), [0]);
        }

        return 0;
    }

    private double Reach(int side)
    {
        int step = FirstStepReaching(RayTarget.Level(4), side, SolverOptions.Default) - 1;
        return stairs.Distance(side, Math.Min(stairs.LastStep(side) - 1, Math.Max(1, step)));
    }

    private double Statistic(double theta, PseudoRow[] extra, SolverOptions options, StatisticDetails? details)
    {
        var (side, step) = stairs.Locate(theta);
        double height = Height(side, step, extra, options, details);
        return extra.Length > 0 && AdjustedMayFall ? KeepInOrder(height, side, step, extra, options) : height;
    }

    /// <summary>A method of its own, so that only its callers allocate the closure.</summary>
    private double KeepInOrder(double height, int side, int step, PseudoRow[] extra, SolverOptions options)
    {
        var (least, most) = stairs.Bounds(side, step, other => Height(side, other, extra, options));
        return Doubles.Clamp(height, least, most);
    }

    /// <summary>A search within a bracket, which a closure for <see cref="Staircase.FirstStep"/> could not make without allocating.</summary>
    private int FirstStepReaching(in RayTarget target, int side, SolverOptions options)
    {
        var (step, beyond) = (0, stairs.LastStep(side));
        double guess = Math.Sqrt(beyond);
        for (int probe = 0; step < beyond && target.Limit > 0; probe++)
        {
            int middle = probe < MaxGuesses && guess > 0 ? (int)Doubles.Clamp(guess, step, beyond - 1) : (step + beyond) / 2;
            double end = stairs.Distance(side, middle),
                height = target.IsFixed ? 0 : Height(side, middle, [], options);
            bool reaches = target.IsFixed ? end >= target.Limit : target.IsPassed(end, height);
            (step, beyond) = reaches ? (step, middle) : (middle + 1, beyond);

            // The statistic grows about as the square of the step. A guess matters where a height takes a pass over the rows.
            guess = target.IsLevel
                ? middle * Math.Sqrt(target.Value / height)
                : stairs.Locate(stairs.Estimate + side * target.DistanceFor(height)).Step;
        }
        return step;
    }

    /// <summary>The statistic on a step. On step 0 the rows at the quantile are shared out so that it is 0.</summary>
    private double Height(int side, int step, PseudoRow[] extra, SolverOptions options, StatisticDetails? details = null)
    {
        var (cut, below) = stairs.Below(side, step);
        StatisticDetails? wanted = details is { WantsWeights: true } ? details : null;
        double statistic = Math.Max(0, Solve(cut, step == 0 ? null : below, extra, options, wanted));
        if (Doubles.IsFinite(statistic))
            details?.SetGradient([0]);
        return statistic;
    }

    private void Explain(double cut, double multiplier, double[] pseudoValues, StatisticDetails details)
    {
        WeightedRows data = Sample.Rows;
        double Weight(double g) => 1 / ((data.Total + pseudoValues.Length) * (1 + multiplier * g));
        details.Weights =
        [
            .. Enumerable.Range(0, data.Count).Select(i => data.Weight(i) * Weight((data[i, 0] <= cut ? 1 : 0) - probability)),
            .. pseudoValues.Select(Weight),
        ];
        details.Multiplier = [multiplier];
    }

    private sealed class Augmented(QuantileModel model, PseudoRow[] extra) : LikelihoodRatio
    {
        public override double Statistic(ReadOnlySpan<double> theta, SolverOptions options, StatisticDetails? details = null) =>
            model.Statistic(theta[0], extra, options, details);

        public override double BoundaryDistance(ReadOnlySpan<double> direction, double level, SolverOptions options)
        {
            int side = Math.Sign(direction[0]),
                step = model.stairs.FirstStep(side, step => model.Height(side, step, extra, options) > level);
            return model.stairs.Distance(side, model.Height(side, step, extra, options) > level ? step - 1 : step);
        }
    }
}
