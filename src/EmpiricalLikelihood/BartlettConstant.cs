using MathNet.Numerics.LinearAlgebra;

namespace EmpiricalLikelihood;

/// <summary>Estimates of the Bartlett constant b, which the second-order methods use.</summary>
public static class BartlettConstant
{
    /// <summary>
    /// The bias-reduced estimate for a mean (Liu and Chen, 2010), which the methods use when b is not given. It falls back
    /// on the plug-in one where n ≤ 4 or it is not finite and positive, and it explodes on a small sample with one outlying value.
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
    public static double PlugIn(double[] values) => Likelihood.ForMean(values).Model.Bartlett.PlugIn;

    /// <inheritdoc cref="PlugIn(double[])"/>
    public static double PlugIn(ReadOnlySpan<double> values) => Likelihood.ForMean(values).Model.Bartlett.PlugIn;

    /// <inheritdoc cref="PlugIn(double[])"/>
    public static double PlugIn(IEnumerable<double> values) => Likelihood.ForMean(values).Model.Bartlett.PlugIn;

    /// <inheritdoc cref="PlugIn(double[])" path="/summary"/>
    /// <param name="rows">One observation a row.</param>
    public static double PlugIn(double[][] rows) => Likelihood.ForMean(rows).Model.Bartlett.PlugIn;

    /// <inheritdoc cref="PlugIn(double[][])"/>
    public static double PlugIn(double[,] rows) => Likelihood.ForMean(rows).Model.Bartlett.PlugIn;

    /// <inheritdoc cref="PlugIn(double[][])"/>
    public static double PlugIn(IEnumerable<double[]> rows) => Likelihood.ForMean(rows).Model.Bartlett.PlugIn;

    /// <inheritdoc cref="PlugIn(double[][])"/>
    public static double PlugIn(Matrix<double> rows) => Likelihood.ForMean(rows).Model.Bartlett.PlugIn;
}
