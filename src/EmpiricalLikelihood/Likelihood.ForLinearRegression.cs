using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace EmpiricalLikelihood;

public sealed partial class Likelihood
{
    /// <summary>
    /// The likelihood of least-squares coefficients, from the equations x (y − x·β). The errors' variance need not be
    /// constant.
    /// </summary>
    /// <param name="x">The predictor.</param>
    /// <param name="y">The response.</param>
    /// <param name="intercept">Whether to add an intercept, which is then parameter 0.</param>
    /// <param name="weights">How often each row occurs, if not once.</param>
    [OverloadResolutionPriority(1)] // An array beside a collection expression would be ambiguous.
    public static Likelihood ForLinearRegression(
        double[] x,
        double[] y,
        bool intercept = true,
        IEnumerable<double>? weights = null
    ) => Linear(InputReader.Read(x, nameof(x)), InputReader.Read(y, nameof(y)), intercept, weights);

    /// <inheritdoc cref="ForLinearRegression(double[], double[], bool, IEnumerable{double})"/>
    public static Likelihood ForLinearRegression(
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> y,
        bool intercept = true,
        IEnumerable<double>? weights = null
    ) => Linear(InputReader.Read(x, nameof(x)), InputReader.Read(y, nameof(y)), intercept, weights);

    /// <inheritdoc cref="ForLinearRegression(double[], double[], bool, IEnumerable{double})"/>
    public static Likelihood ForLinearRegression(
        IEnumerable<double> x,
        IEnumerable<double> y,
        bool intercept = true,
        IEnumerable<double>? weights = null
    ) => Linear(InputReader.Read(x, nameof(x)), InputReader.Read(y, nameof(y)), intercept, weights);

    /// <inheritdoc cref="ForLinearRegression(double[], double[], bool, IEnumerable{double})" path="/summary"/>
    /// <param name="x">The predictors, one observation a row, without a column of ones.</param>
    /// <param name="y">The response.</param>
    /// <param name="intercept">Whether to add an intercept, which is then parameter 0.</param>
    /// <param name="weights">How often each row occurs, if not once.</param>
    public static Likelihood ForLinearRegression(
        double[][] x,
        IEnumerable<double> y,
        bool intercept = true,
        IEnumerable<double>? weights = null
    ) => Linear(InputReader.Read(x, nameof(x), spare: 1), InputReader.Read(y, nameof(y)), intercept, weights);

    /// <inheritdoc cref="ForLinearRegression(double[][], IEnumerable{double}, bool, IEnumerable{double})"/>
    public static Likelihood ForLinearRegression(
        double[,] x,
        IEnumerable<double> y,
        bool intercept = true,
        IEnumerable<double>? weights = null
    ) => Linear(InputReader.Read(x, nameof(x), spare: 1), InputReader.Read(y, nameof(y)), intercept, weights);

    /// <inheritdoc cref="ForLinearRegression(double[][], IEnumerable{double}, bool, IEnumerable{double})"/>
    public static Likelihood ForLinearRegression(
        IEnumerable<double[]> x,
        IEnumerable<double> y,
        bool intercept = true,
        IEnumerable<double>? weights = null
    ) => Linear(InputReader.Read(x, nameof(x), spare: 1), InputReader.Read(y, nameof(y)), intercept, weights);

    /// <inheritdoc cref="ForLinearRegression(double[][], IEnumerable{double}, bool, IEnumerable{double})"/>
    public static Likelihood ForLinearRegression(
        Matrix<double> x,
        IEnumerable<double> y,
        bool intercept = true,
        IEnumerable<double>? weights = null
    ) => Linear(InputReader.Read(x, nameof(x), spare: 1), InputReader.Read(y, nameof(y)), intercept, weights);

    private static Likelihood Linear(WeightedRows x, WeightedRows y, bool intercept, IEnumerable<double>? weights)
    {
        var sample = Sample.Of(InputReader.Join(x, nameof(x), y, nameof(y)), nameof(x), weights);
        return Of(EquationModel.Of(LinearEquations.Fitted(sample, intercept)));
    }
}
