namespace EmpiricalLikelihood.Models;

/// <summary>A quantile of the Kaplan–Meier curve. On each step, its statistic is that for a survival of 1 − p there.</summary>
internal sealed class SurvivalQuantileModel : QuantileModel
{
    /// <summary>A curve that ends within this many standard errors of 1 − p leaves the usual intervals open.</summary>
    private const double NotableErrors = 3;

    private readonly RiskSets sets;
    private readonly StatisticUnits source;

    /// <summary>The last time followed, and the curve's height there.</summary>
    private readonly double last,
        lastHeight;

    private SurvivalQuantileModel(RiskSets sets, StatisticUnits source, double p, Staircase stairs, (double, double) end)
        : base(source.Units, p, stairs) => (this.sets, this.source, (last, lastHeight)) = (sets, source, end);

    /// <summary>The steps are then counted from the last time followed.</summary>
    public override bool HasInfiniteEstimate => lastHeight > (1 - Probability) * (1 + Staircase.ProductSlack);

    public override string? Remark =>
        HasInfiniteEstimate
            ? Text.Of(
                $"The curve is still at {Text.Number(lastHeight, 3)} at the last time followed, {last}. So the quantile is not reached, and only its lower bound is known, by chi-square."
            )
        : Stairs.IsFlat
            ? Text.Of(
                $"The curve is flat at {Text.Number(1 - Probability, 12)} from {Stairs.End(-1, 0)} to {Stairs.End(1, 0)}, and the estimate is the middle."
            )
        : lastHeight == 0 ? base.Remark
        : SurvivalAt(last)?.Coordinates.Locate([1 - Probability], new double[1]) * Math.Sqrt(SampleSize) < NotableErrors
            ? "The last time is censored, and the curve ends near the quantile's height, so the interval may have no upper end."
        : null;

    /// <summary>An end can be infinite, so this is only of the error's order.</summary>
    public override double WhiteError => (last > 0 ? last : 1) / Math.Sqrt(SampleSize);

    public override bool CanAugment => false;

    protected override double RowCount => SampleSize;

    /// <summary>The source is the units of the rows' whole curve.</summary>
    public static Result<SampleModel> Of(RiskSets sets, StatisticUnits source, double probability)
    {
        double[] weights = source.Weights(),
            curve = ((KaplanMeier)source.Statistic).Curve(weights);
        int[] falls = Indices.Where(curve.Length - 1, k => curve[k + 1] < curve[k]);
        double last = sets.LastFollowed(weights);
        if (falls.Length < (curve[^1] > 0 ? 1 : 2))
        {
            string fault = falls.Length == 0 ? "There is no event" : "All at risk have the event at one time";
            return Result<SampleModel>.Undefined(() =>
                Failure.Degenerate($"{fault}, so the data say nothing of a quantile's error. Use ForSurvival.", "events")
            );
        }

        // What is left of the curve is put at the last time followed, and may be anywhere beyond.
        falls = sets.EventTimes[falls[^1]] < last ? falls : falls.AsSpan(0, falls.Length - 1).ToArray();
        double[] ends = curve[^1] > 0 ? [last, double.PositiveInfinity] : [last];
        var stairs = Staircase.OfCurve(
            [.. Array.ConvertAll(falls, k => sets.EventTimes[k]), .. ends],
            [.. Array.ConvertAll(falls, k => 1 - curve[k + 1]), .. ends.Select(_ => 1.0)],
            probability
        );
        return new SurvivalQuantileModel(sets, source, probability, stairs, (last, curve[^1]));
    }

    public override LikelihoodRatio Augment(PseudoRow[] extra) => throw StatisticModel.NoPseudoObservations();

    public override SampleModel Project(double[][] contrasts) =>
        contrasts is [[1]]
            ? this
            : throw new NotSupportedException(
                "A survival quantile takes no contrast of its own. Use Profile with a function, or scale the times."
            );

    public override Func<double[], SampleModel?> CreateSampleRefitter() =>
        HasInfiniteEstimate
            ? throw new NotSupportedException(
                "A quantile that is not reached has no estimate to resample about. Use Calibration.ChiSquare()."
            )
            : source.Refitter(units => Of(sets, units, Probability));

    public override SampleModel? Collapse(double[] frequencies) => null;

    protected override Whitening? WhiteEstimatingValues() => null;

    protected override double Solve(
        double cut,
        double? below,
        PseudoRow[] extra,
        SolverOptions options,
        StatisticDetails? details
    ) =>
        below is null || (cut == last && HasInfiniteEstimate)
            ? AtEstimate(extra, details)
            : SurvivalAt(cut)?.Statistic([1 - Probability], options, details) ?? double.PositiveInfinity;

    /// <summary>Null where no weights move the curve.</summary>
    private StatisticModel? SurvivalAt(double time) =>
        Doubles.IsFinite(time)
            ? StatisticModel.Of(source with { Statistic = new KaplanMeier(sets, time, isArea: false) }).IfItExists
                as StatisticModel
            : null;
}
