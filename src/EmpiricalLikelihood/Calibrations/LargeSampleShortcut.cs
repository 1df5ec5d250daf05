namespace EmpiricalLikelihood.Calibrations;

/// <summary>Chi-square where the influence values' moments show that a simulation would change next to nothing, and otherwise that simulation.</summary>
/// <param name="simulated">The simulated distribution, which runs only if it is asked.</param>
/// <param name="limit">Makes the chi-square one.</param>
/// <param name="subjects">The statistic, or each of a family's.</param>
internal sealed class LargeSampleShortcut(
    ReferenceDistribution simulated,
    Func<ReferenceDistribution> limit,
    StatisticToCalibrate[] subjects
) : ReferenceDistribution
{
    /// <summary>A smaller share of the critical value is a tenth of the noise of 999 replicates.</summary>
    private const double Negligible = 0.005;

    /// <summary>Skewness moves a signed root by a sixth of itself, and so a critical value at 5% by about this share of it.</summary>
    private const double ShareOfSkewness = 0.2;

    private readonly Lazy<ReferenceDistribution> chosen = new(
        () =>
            HasNoEstimate(subjects)
            || (
                Array.TrueForAll(subjects, IsNearNormal)
                && IsNearLimit(subjects.OrderBy(one => one.Model.EffectiveSampleSize).First())
            )
                ? limit()
                : simulated,
        LazyThreadSafetyMode.PublicationOnly
    );

    public override string? Remark =>
        IsSimulated ? simulated.Remark
        : HasNoEstimate(subjects) ? null
        : "The sample is large enough for chi-square, so automatic calibration did not simulate.";

    public override string? Label => IsSimulated ? null : "automatic, as chi-square";

    public override bool IsSimulated => chosen.Value.IsSimulated;

    public override int SingularResamples => chosen.Value.SingularResamples;

    public override double PValue(double statistic) => chosen.Value.PValue(statistic);

    public override double CriticalValue(double level) => chosen.Value.CriticalValue(level);

    /// <summary>A quantile that is not reached gives a resample nothing to test.</summary>
    private static bool HasNoEstimate(StatisticToCalibrate[] subjects) =>
        subjects is [{ Model: SampleModel { HasInfiniteEstimate: true } }];

    /// <summary>Bartlett's correction is at most half the kurtosis over n. Leverage adds to it, and so does each equation.</summary>
    private static bool IsNearNormal(StatisticToCalibrate subject)
    {
        Model model = subject.Model;
        double fitting = model.EquationCount / model.EffectiveSampleSize;
        return fitting < Negligible
            && fitting
                + model.Moments.Sum(one =>
                    one.Kurtosis / 2 + 1 / one.Units + Math.Abs(subject.Side) * ShareOfSkewness * one.Skewness
                )
                < Negligible;
    }

    /// <summary>A method with a tuning constant need not have the chi-square limit at all.</summary>
    private static bool IsNearLimit(StatisticToCalibrate subject) =>
        Math.Abs(
            NormalQuantiles.Settled(subject, subject.Model.EffectiveSampleSize, 19)[^1]
                / TailProbabilities.ChiSquareQuantile(subject.Model.Dimension, 0.95)
                - 1
        ) < Negligible;
}
