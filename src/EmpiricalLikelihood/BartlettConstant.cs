using MathNet.Numerics.LinearAlgebra;

namespace EmpiricalLikelihood;

/// <summary>Estimates of the Bartlett constant b, which the second-order methods use.</summary>
public static class BartlettConstant
{
    /// <summary>
    /// The bias-reduced estimate for a mean (Liu and Chen, 2010), which the methods use when b is not given. It falls back
    /// on the plug-in one where n ≤ 4 or it is not finite and positive, and it explodes on a small sample with one outlying
    /// value.
    /// </summary>
    /// <param name="values">The observations.</param>
    public static double Estimate(double[] values) => Likelihood.ForMean(values).Model.Bartlett.Estimate;

    /// <inheritdoc cref="Estimate(double[])"/>
    public static double Estimate(ReadOnlySpan<double> values) => Likelihood.ForMean(values).Model.Bartlett.Estimate;

    /// <inheritdoc cref="Estimate(double[])"/>
    public static double Estimate(IEnumerable<double> values) => Likelihood.ForMean(values).Model.Bartlett.Estimate;

    /// <inheritdoc cref="Estimate(double[])" path="/summary"/>
    /// <param name="rows">One observation a row.</param>
    public static double Estimate(double[][] rows) => Likelihood.ForMean(rows).Model.Bartlett.Estimate;

    /// <inheritdoc cref="Estimate(double[][])"/>
    public static double Estimate(double[,] rows) => Likelihood.ForMean(rows).Model.Bartlett.Estimate;

    /// <inheritdoc cref="Estimate(double[][])"/>
    public static double Estimate(IEnumerable<double[]> rows) => Likelihood.ForMean(rows).Model.Bartlett.Estimate;

    /// <inheritdoc cref="Estimate(double[][])"/>
    public static double Estimate(Matrix<double> rows) => Likelihood.ForMean(rows).Model.Bartlett.Estimate;

    /// <summary>The constant for a mean, with the sample's moments in place of the population's. It is always positive.</summary>
    /// <param name="values">The observations.</param>
    public static double PlugIn(double[] values) => PlugInOf(Likelihood.ForMean(values));

    /// <inheritdoc cref="PlugIn(double[])"/>
    public static double PlugIn(ReadOnlySpan<double> values) => PlugInOf(Likelihood.ForMean(values));

    /// <inheritdoc cref="PlugIn(double[])"/>
    public static double PlugIn(IEnumerable<double> values) => PlugInOf(Likelihood.ForMean(values));

    /// <inheritdoc cref="PlugIn(double[])" path="/summary"/>
    /// <param name="rows">One observation a row.</param>
    public static double PlugIn(double[][] rows) => PlugInOf(Likelihood.ForMean(rows));

    /// <inheritdoc cref="PlugIn(double[][])"/>
    public static double PlugIn(double[,] rows) => PlugInOf(Likelihood.ForMean(rows));

    /// <inheritdoc cref="PlugIn(double[][])"/>
    public static double PlugIn(IEnumerable<double[]> rows) => PlugInOf(Likelihood.ForMean(rows));

    /// <inheritdoc cref="PlugIn(double[][])"/>
    public static double PlugIn(Matrix<double> rows) => PlugInOf(Likelihood.ForMean(rows));

    /// <summary>
    /// The bootstrap estimate, for any model or profile: the b, at least 0, for which the original statistic times 1 − b/n has
    /// the chi-square mean over resamples. Singular and infinite resamples count as the largest, against the same share of
    /// that limit.
    /// </summary>
    /// <param name="likelihood">The model or profile. Its method and calibration do not matter.</param>
    /// <param name="replicates">How many resamples to draw.</param>
    /// <param name="seed">Chooses the resamples.</param>
    /// <param name="maxDegreeOfParallelism">The most threads to use; by default, one a processor.</param>
    /// <param name="progress">Is told the share done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the simulation with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="NotSupportedException">More than a tenth of the resamples are singular or infinite.</exception>
    public static double Bootstrap(
        Likelihood likelihood,
        int replicates = 9999,
        int seed = 0,
        int? maxDegreeOfParallelism = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        SolverOptions options = Guard.NotNull(likelihood, nameof(likelihood)).Options;
        var plan = SimulationPlan.Of(replicates, seed, maxDegreeOfParallelism, progress, cancellationToken);
        return options.Finish(BootstrapBartlett.Estimate(likelihood.Model, options.ForResample(), plan.Within(options)));
    }

    private static double PlugInOf(Likelihood mean) => BartlettMoments.PlugInOf(mean.Model.MeanRows!);
}
