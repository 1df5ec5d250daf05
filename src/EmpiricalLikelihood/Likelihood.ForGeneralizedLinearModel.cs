using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using static EmpiricalLikelihood.Data.InputReader;

namespace EmpiricalLikelihood;

public sealed partial class Likelihood
{
    /// <summary>The likelihood of a generalized linear model's coefficients, from its quasi-likelihood equations.</summary>
    /// <remarks>
    /// Where the quasi-likelihood can have several maxima, the estimate is the best from several starts. Separation is refused,
    /// and a coefficient that otherwise runs off to infinity throws <see cref="MathNet.Numerics.NonConvergenceException"/>.
    /// </remarks>
    /// <param name="x">The predictor.</param>
    /// <param name="y">The response.</param>
    /// <param name="family">The variance function and the link.</param>
    /// <param name="intercept">Whether to add an intercept, which is then parameter 0.</param>
    /// <param name="offset">A known term in each row's linear predictor, such as the logarithm of an exposure.</param>
    /// <param name="weights">How often each row occurs, if not once.</param>
    [OverloadResolutionPriority(1)] // An array beside a collection expression would be ambiguous.
    public static Likelihood ForGeneralizedLinearModel(
        double[] x,
        double[] y,
        GlmFamily family,
        bool intercept = true,
        IEnumerable<double>? offset = null,
        IEnumerable<double>? weights = null
    ) => Generalized(Read(x, nameof(x)), Read(y, nameof(y)), family, intercept, offset, weights);

    /// <inheritdoc cref="ForGeneralizedLinearModel(double[], double[], GlmFamily, bool, IEnumerable{double}, IEnumerable{double})"/>
    public static Likelihood ForGeneralizedLinearModel(
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> y,
        GlmFamily family,
        bool intercept = true,
        IEnumerable<double>? offset = null,
        IEnumerable<double>? weights = null
    ) => Generalized(Read(x, nameof(x)), Read(y, nameof(y)), family, intercept, offset, weights);

    /// <inheritdoc cref="ForGeneralizedLinearModel(double[], double[], GlmFamily, bool, IEnumerable{double}, IEnumerable{double})"/>
    public static Likelihood ForGeneralizedLinearModel(
        IEnumerable<double> x,
        IEnumerable<double> y,
        GlmFamily family,
        bool intercept = true,
        IEnumerable<double>? offset = null,
        IEnumerable<double>? weights = null
    ) => Generalized(Read(x, nameof(x)), Read(y, nameof(y)), family, intercept, offset, weights);

    /// <inheritdoc cref="ForGeneralizedLinearModel(double[], double[], GlmFamily, bool, IEnumerable{double}, IEnumerable{double})"/>
    /// <param name="x">The predictors, one observation a row, without a column of ones.</param>
    /// <param name="y">The response.</param>
    /// <param name="family">The variance function and the link.</param>
    /// <param name="intercept">Whether to add an intercept, which is then parameter 0.</param>
    /// <param name="offset">A known term in each row's linear predictor, such as the logarithm of an exposure.</param>
    /// <param name="weights">How often each row occurs, if not once.</param>
    public static Likelihood ForGeneralizedLinearModel(
        double[][] x,
        IEnumerable<double> y,
        GlmFamily family,
        bool intercept = true,
        IEnumerable<double>? offset = null,
        IEnumerable<double>? weights = null
    ) => Generalized(Read(x, nameof(x), spare: 2), Read(y, nameof(y)), family, intercept, offset, weights);

    /// <inheritdoc cref="ForGeneralizedLinearModel(double[][], IEnumerable{double}, GlmFamily, bool, IEnumerable{double}, IEnumerable{double})"/>
    public static Likelihood ForGeneralizedLinearModel(
        double[,] x,
        IEnumerable<double> y,
        GlmFamily family,
        bool intercept = true,
        IEnumerable<double>? offset = null,
        IEnumerable<double>? weights = null
    ) => Generalized(Read(x, nameof(x), spare: 2), Read(y, nameof(y)), family, intercept, offset, weights);

    /// <inheritdoc cref="ForGeneralizedLinearModel(double[][], IEnumerable{double}, GlmFamily, bool, IEnumerable{double}, IEnumerable{double})"/>
    public static Likelihood ForGeneralizedLinearModel(
        IEnumerable<double[]> x,
        IEnumerable<double> y,
        GlmFamily family,
        bool intercept = true,
        IEnumerable<double>? offset = null,
        IEnumerable<double>? weights = null
    ) => Generalized(Read(x, nameof(x), spare: 2), Read(y, nameof(y)), family, intercept, offset, weights);

    /// <inheritdoc cref="ForGeneralizedLinearModel(double[][], IEnumerable{double}, GlmFamily, bool, IEnumerable{double}, IEnumerable{double})"/>
    public static Likelihood ForGeneralizedLinearModel(
        Matrix<double> x,
        IEnumerable<double> y,
        GlmFamily family,
        bool intercept = true,
        IEnumerable<double>? offset = null,
        IEnumerable<double>? weights = null
    ) => Generalized(Read(x, nameof(x), spare: 2), Read(y, nameof(y)), family, intercept, offset, weights);

    private static Likelihood Generalized(
        WeightedRows x,
        WeightedRows y,
        GlmFamily family,
        bool intercept,
        IEnumerable<double>? offset,
        IEnumerable<double>? weights
    )
    {
        Guard.NotNull(family, nameof(family));
        CheckRows(x.Count, nameof(x), y.Count, nameof(y));
        WeightedRows offsets = offset is null ? new(y.Count, 1) : Read(offset, nameof(offset));
        WeightedRows rows = InputReader.Join(x, nameof(x), InputReader.Join(y, nameof(x), offsets, nameof(offset)), nameof(y));
        return Of(EquationModel.Of(GlmEquations.Fitted(Sample.Of(rows, nameof(x), weights), family, intercept)));
    }
}
