using MathNet.Numerics.LinearAlgebra;

namespace EmpiricalLikelihood;

public sealed partial class Likelihood
{
    /// <summary>The likelihood of the mean of some numbers.</summary>
    /// <param name="values">At least two different, finite numbers.</param>
    /// <param name="weights">How often each value occurs, if not once.</param>
    public static Likelihood ForMean(double[] values, IEnumerable<double>? weights = null) =>
        Mean(InputReader.Read(values, nameof(values)), nameof(values), weights);

    /// <inheritdoc cref="ForMean(double[], IEnumerable{double})"/>
    public static Likelihood ForMean(ReadOnlySpan<double> values, IEnumerable<double>? weights = null) =>
        Mean(InputReader.Read(values, nameof(values)), nameof(values), weights);

    /// <inheritdoc cref="ForMean(double[], IEnumerable{double})"/>
    public static Likelihood ForMean(IEnumerable<double> values, IEnumerable<double>? weights = null) =>
        Mean(InputReader.Read(values, nameof(values)), nameof(values), weights);

    /// <summary>The likelihood of the mean of some vectors.</summary>
    /// <param name="rows">
    /// One observation a row: more rows than columns, and no column constant or a linear function of others.
    /// </param>
    /// <param name="weights">How often each row occurs, if not once.</param>
    public static Likelihood ForMean(double[][] rows, IEnumerable<double>? weights = null) =>
        Mean(InputReader.Read(rows, nameof(rows)), nameof(rows), weights);

    /// <inheritdoc cref="ForMean(double[][], IEnumerable{double})"/>
    public static Likelihood ForMean(double[,] rows, IEnumerable<double>? weights = null) =>
        Mean(InputReader.Read(rows, nameof(rows)), nameof(rows), weights);

    /// <inheritdoc cref="ForMean(double[][], IEnumerable{double})"/>
    public static Likelihood ForMean(IEnumerable<double[]> rows, IEnumerable<double>? weights = null) =>
        Mean(InputReader.Read(rows, nameof(rows)), nameof(rows), weights);

    /// <inheritdoc cref="ForMean(double[][], IEnumerable{double})"/>
    public static Likelihood ForMean(Matrix<double> rows, IEnumerable<double>? weights = null) =>
        Mean(InputReader.Read(rows, nameof(rows)), nameof(rows), weights);

    internal static Likelihood Mean(WeightedRows rows, string name, IEnumerable<double>? weights) =>
        Of(MeanModel.Of(Sample.Of(rows, name, weights)));
}
