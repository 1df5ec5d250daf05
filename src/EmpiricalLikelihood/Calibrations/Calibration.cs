using System.Text.Json.Serialization;

namespace EmpiricalLikelihood;

/// <summary>
/// Which distribution turns a statistic into p-values and critical values. Immutable.
/// <see cref="ChiSquare"/> is the default; <see cref="Automatic"/> is the one to use in small samples.
/// </summary>
/// <remarks>
/// A simulated distribution is found when a likelihood first needs it, and then serves all of that likelihood's tests and
/// levels. It depends on the replicates and the seed, not on the threads. Its p-values are (1 + count)/(replicates + 1).
/// </remarks>
[JsonConverter(typeof(NameConverter<Calibration>))]
[System.ComponentModel.TypeConverter(typeof(NameTypeConverter))]
public sealed class Calibration
{
    private static readonly Calibration Limit = new(new ChiSquareRule());

    private readonly CalibrationRule rule;

    private Calibration(CalibrationRule rule) => this.rule = rule;

    /// <summary>The chi-square limit, with one degree of freedom a parameter. It is the default, as in the paper.</summary>
    public static Calibration ChiSquare() => Limit;

    /// <summary>Hotelling's distribution: d(n − 1)/(n − d) times F(d, n − d), for d parameters and n observations.</summary>
    public static Calibration F() => new(new FRule());

    /// <summary>
    /// For a mean, the method's own distribution under normal data of the same size. It does little for skewed data.
    /// </summary>
    /// <param name="replicates">How many samples to simulate. A level needs at least 1/(1 − level) − 1.</param>
    /// <param name="seed">Chooses the samples.</param>
    /// <param name="maxDegreeOfParallelism">The most threads to use; by default, one a processor.</param>
    /// <param name="progress">Is told the share of each simulation that is done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops a simulation with an <see cref="OperationCanceledException"/>.</param>
    public static Calibration Gaussian(
        int replicates = 9999,
        int seed = 0,
        int? maxDegreeOfParallelism = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => new(new GaussianRule(SimulationPlan.Of(replicates, seed, maxDegreeOfParallelism, progress, cancellationToken)));

    /// <summary>
    /// The statistic at the estimate, over resamples of the rows. Two samples are resampled apart, and a model with extra
    /// equations by its fitted weights. A singular resample counts as infinite, and results say how many there were.
    /// </summary>
    /// <inheritdoc cref="Gaussian" path="/param"/>
    public static Calibration Bootstrap(
        int replicates = 1999,
        int seed = 0,
        int? maxDegreeOfParallelism = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => new(new BootstrapRule(SimulationPlan.Of(replicates, seed, maxDegreeOfParallelism, progress, cancellationToken)));

    /// <summary>
    /// The calibration that is safe to use always: a bootstrap that the normal distribution keeps within bounds, and that is skipped where
    /// chi-square will do. With the extended likelihood, its regions are bounded. The manual states the rule, which later releases may refine.
    /// </summary>
    /// <inheritdoc cref="Gaussian" path="/param"/>
    public static Calibration Automatic(
        int replicates = 999,
        int seed = 0,
        int? maxDegreeOfParallelism = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => new(new AutomaticRule(SimulationPlan.Of(replicates, seed, maxDegreeOfParallelism, progress, cancellationToken)));

    /// <summary>
    /// For data that are looked at again as they grow: in large samples, the level holds over all the looks together. At the planned size a
    /// 95% interval is 1.55 times as wide as one for a single look.
    /// </summary>
    /// <param name="plannedSize">The rows or clusters, over all the samples, at which intervals should be shortest. Keep it the same at every look.</param>
    public static Calibration Sequential(double plannedSize) =>
        new(new SequentialRule(Guard.Between(plannedSize, 1, Sample.MaxFrequency, nameof(plannedSize))));

    /// <summary>The calibration's name, with the replicates of a simulated one.</summary>
    public override string ToString() => rule.Label;

    /// <inheritdoc cref="CalibrationRule.Bind(StatisticToCalibrate)"/>
    internal ReferenceDistribution Bind(StatisticToCalibrate subject) => rule.Bind(subject);

    /// <inheritdoc cref="CalibrationRule.Bind(FamilyToCalibrate)"/>
    internal ReferenceDistribution Bind(FamilyToCalibrate family) => rule.Bind(family);

    /// <summary>The distribution for one statistic, given its own or its family's.</summary>
    internal ReferenceDistribution Adapt(ReferenceDistribution reference, StatisticToCalibrate subject) =>
        rule is AutomaticRule || (rule is BootstrapRule && subject.Model.HasUnseenOutcome)
            ? new FewUnitsFloor(reference, subject with { Options = subject.Options.ForResample() })
            : reference;

    /// <summary>Whether the two give the same results.</summary>
    internal bool Matches(Calibration other) =>
        ToString() == other.ToString()
        && (rule as SimulationRule)?.Plan.ResamplingSeed == (other.rule as SimulationRule)?.Plan.ResamplingSeed;

    /// <inheritdoc cref="CalibrationRule.ForReplicate"/>
    internal Calibration ForReplicate(long resamplingSeed, CancellationToken cancellationToken)
    {
        CalibrationRule own = rule.ForReplicate(resamplingSeed, cancellationToken);
        return ReferenceEquals(own, rule) ? this : new(own);
    }
}
