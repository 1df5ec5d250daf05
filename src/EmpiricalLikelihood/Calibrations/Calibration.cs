using EmpiricalLikelihood.Calibrations;
using EmpiricalLikelihood.Models;

namespace EmpiricalLikelihood;

/// <summary>
/// Which distribution turns a statistic into p-values and critical values. Immutable.
/// <see cref="ChiSquare"/> is the default; <see cref="Automatic"/> is the one to use in small samples.
/// </summary>
/// <remarks>
/// A simulated distribution is found when a likelihood first needs it, and then serves all of that likelihood's tests and
/// levels. It depends on the replicates and the seed, not on the threads. Its p-values are (1 + count)/(replicates + 1).
/// </remarks>
public sealed class Calibration
{
    private static readonly Calibration Limit = new("chi-square", null, (subject, _) =>
        new ChiSquareReference(subject.Model.Dimension, subject.Model)
    );

    private readonly string name;
    private readonly SimulationPlan? plan;
    private readonly Func<StatisticToCalibrate, SimulationPlan?, ReferenceDistribution> bind;

    private Calibration(
        string name,
        SimulationPlan? plan,
        Func<StatisticToCalibrate, SimulationPlan?, ReferenceDistribution> bind
    ) => (this.name, this.plan, this.bind) = (name, plan, bind);

    /// <summary>The chi-square limit, with one degree of freedom a parameter. It is the default, as in the paper.</summary>
    public static Calibration ChiSquare() => Limit;

    /// <summary>Hotelling's distribution: d(n − 1)/(n − d) times F(d, n − d), for d parameters and n observations.</summary>
    public static Calibration F() =>
        new("F", null, (subject, _) => new FReference(subject.Model.Dimension, subject.Model.SampleSize));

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
    ) =>
        new(
            "Gaussian",
            SimulationPlan.Of(replicates, seed, maxDegreeOfParallelism, progress, cancellationToken),
            GaussianSimulation.Bind!
        );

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
    ) =>
        new(
            "bootstrap",
            SimulationPlan.Of(replicates, seed, maxDegreeOfParallelism, progress, cancellationToken),
            BootstrapSimulation.Bind!
        );

    /// <summary>
    /// The calibration to use in small samples: a bootstrap that the normal distribution keeps within bounds. With the extended
    /// likelihood, its regions are bounded. The manual states the rule, which later releases may refine.
    /// </summary>
    /// <inheritdoc cref="Gaussian" path="/param"/>
    public static Calibration Automatic(
        int replicates = 999,
        int seed = 0,
        int? maxDegreeOfParallelism = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) =>
        new(
            "automatic",
            SimulationPlan.Of(replicates, seed, maxDegreeOfParallelism, progress, cancellationToken),
            AutomaticRule.Bind!
        );

    /// <summary>The calibration's name, with the replicates of a simulated one.</summary>
    public override string ToString() => plan is null ? name : Text.Of($"{name}, {plan.Replicates} replicates");

    /// <summary>Refuses at once what it cannot calibrate, but leaves any simulation until it is needed.</summary>
    internal ReferenceDistribution Bind(Model model, LikelihoodMethod method, SolverOptions options) =>
        bind(new(model, method, plan is null ? options : options.ForResample()), plan?.Within(options));

    /// <summary>
    /// For one sample of a study, which has the threads: its resamples are its own, and its normal samples are shared.
    /// </summary>
    internal Calibration ForReplicate(long resamplingSeed, CancellationToken cancellationToken) =>
        plan is null
            ? this
            : new(name, plan with { ResamplingSeed = resamplingSeed, Scheduler = new(1, null, cancellationToken) }, bind);
}
