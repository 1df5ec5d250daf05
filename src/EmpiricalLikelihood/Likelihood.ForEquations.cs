using MathNet.Numerics.LinearAlgebra;

namespace EmpiricalLikelihood;

public sealed partial class Likelihood
{
    /// <summary>
    /// The likelihood of the θ at which the estimating values g(row, θ) have mean zero. With more equations than parameters, the
    /// statistic is measured from its minimum, and <see cref="OveridentificationTest"/> tests the extra ones.
    /// </summary>
    /// <remarks>
    /// Equations with a step in them are refused, and so is a jacobian that misses their differences by more than about 1%. The
    /// search for a confidence set's other pieces also tries far values of θ, where an exception is read as undefined.
    /// </remarks>
    /// <param name="rows">One observation a row.</param>
    /// <param name="equations">
    /// (row, θ) => g, smooth in θ and at least as long. It is kept, and may be called from several threads.
    /// </param>
    /// <param name="start">Where the search for the estimate starts. It need not be inside the hull.</param>
    /// <param name="jacobian">(row, θ) => ∂g/∂θ, one array an equation. Without it, derivatives are numerical.</param>
    /// <param name="weights">How often each row occurs, if not once.</param>
    public static Likelihood ForEquations(
        double[][] rows,
        Func<double[], double[], double[]> equations,
        double[] start,
        Func<double[], double[], double[][]>? jacobian = null,
        IEnumerable<double>? weights = null
    ) => Custom(Weighted(InputReader.Read(rows, nameof(rows)), weights), equations, start, jacobian);

    /// <inheritdoc cref="ForEquations(double[][], Func{double[], double[], double[]}, double[], Func{double[], double[], double[][]}, IEnumerable{double})"/>
    public static Likelihood ForEquations(
        double[,] rows,
        Func<double[], double[], double[]> equations,
        double[] start,
        Func<double[], double[], double[][]>? jacobian = null,
        IEnumerable<double>? weights = null
    ) => Custom(Weighted(InputReader.Read(rows, nameof(rows)), weights), equations, start, jacobian);

    /// <inheritdoc cref="ForEquations(double[][], Func{double[], double[], double[]}, double[], Func{double[], double[], double[][]}, IEnumerable{double})"/>
    public static Likelihood ForEquations(
        IEnumerable<double[]> rows,
        Func<double[], double[], double[]> equations,
        double[] start,
        Func<double[], double[], double[][]>? jacobian = null,
        IEnumerable<double>? weights = null
    ) => Custom(Weighted(InputReader.Read(rows, nameof(rows)), weights), equations, start, jacobian);

    /// <inheritdoc cref="ForEquations(double[][], Func{double[], double[], double[]}, double[], Func{double[], double[], double[][]}, IEnumerable{double})"/>
    public static Likelihood ForEquations(
        Matrix<double> rows,
        Func<double[], double[], double[]> equations,
        double[] start,
        Func<double[], double[], double[][]>? jacobian = null,
        IEnumerable<double>? weights = null
    ) => Custom(Weighted(InputReader.Read(rows, nameof(rows)), weights), equations, start, jacobian);

    /// <inheritdoc cref="ForEquations(double[][], Func{double[], double[], double[]}, double[], Func{double[], double[], double[][]}, IEnumerable{double})"/>
    /// <param name="rows">One observation a row.</param>
    /// <param name="equations">Writes g, which is smooth in θ. With this form, a statistic allocates nothing.</param>
    /// <param name="start">Where the search for the estimate starts. It need not be inside the hull.</param>
    /// <param name="equationCount">The length of g, at least that of θ.</param>
    /// <param name="jacobian">Writes ∂g/∂θ, one equation after another. Without it, derivatives are numerical.</param>
    /// <param name="weights">How often each row occurs, if not once.</param>
    public static Likelihood ForEquations(
        double[][] rows,
        EstimatingFunction equations,
        double[] start,
        int equationCount,
        EstimatingFunction? jacobian = null,
        IEnumerable<double>? weights = null
    ) => Custom(Weighted(InputReader.Read(rows, nameof(rows)), weights), equations, start, equationCount, jacobian);

    /// <inheritdoc cref="ForEquations(double[][], EstimatingFunction, double[], int, EstimatingFunction, IEnumerable{double})"/>
    public static Likelihood ForEquations(
        double[,] rows,
        EstimatingFunction equations,
        double[] start,
        int equationCount,
        EstimatingFunction? jacobian = null,
        IEnumerable<double>? weights = null
    ) => Custom(Weighted(InputReader.Read(rows, nameof(rows)), weights), equations, start, equationCount, jacobian);

    /// <inheritdoc cref="ForEquations(double[][], EstimatingFunction, double[], int, EstimatingFunction, IEnumerable{double})"/>
    public static Likelihood ForEquations(
        IEnumerable<double[]> rows,
        EstimatingFunction equations,
        double[] start,
        int equationCount,
        EstimatingFunction? jacobian = null,
        IEnumerable<double>? weights = null
    ) => Custom(Weighted(InputReader.Read(rows, nameof(rows)), weights), equations, start, equationCount, jacobian);

    /// <inheritdoc cref="ForEquations(double[][], EstimatingFunction, double[], int, EstimatingFunction, IEnumerable{double})"/>
    public static Likelihood ForEquations(
        Matrix<double> rows,
        EstimatingFunction equations,
        double[] start,
        int equationCount,
        EstimatingFunction? jacobian = null,
        IEnumerable<double>? weights = null
    ) => Custom(Weighted(InputReader.Read(rows, nameof(rows)), weights), equations, start, equationCount, jacobian);

    private static Likelihood Custom(
        Sample sample,
        Func<double[], double[], double[]> equations,
        double[] start,
        Func<double[], double[], double[][]>? jacobian
    )
    {
        Guard.NotNull(equations, nameof(equations));
        return Custom(sample, UserFunction.Of(equations, jacobian, sample, CheckedStart(start)), start);
    }

    private static Likelihood Custom(Sample sample, EstimatingFunction g, double[] start, int count, EstimatingFunction? jacobian)
    {
        Guard.Between(count, CheckedStart(start).Length, Guard.MaxDimension, "equationCount");
        return Custom(sample, UserFunction.Of(Guard.NotNull(g, "equations"), count, jacobian), start);
    }

    /// <summary>A resample is fitted from the estimate.</summary>
    private static Likelihood Custom(Sample sample, UserFunction function, double[] start)
    {
        EquationFit fit = UserFitter.FitAndCheck(sample, function, [.. start]);
        var fitted = new FittedEquations(sample, fit, resample => UserFitter.Fit(resample, function, fit.Equations.Origin));
        return Of(EquationModel.Of(fitted));
    }

    private static Sample Weighted(WeightedRows rows, IEnumerable<double>? weights) => Sample.Of(rows, nameof(rows), weights);

    private static double[] CheckedStart(double[] start)
    {
        if (Guard.NotNull(start, nameof(start)).Length == 0)
            throw new ArgumentException("start is empty.", nameof(start));
        Guard.Point(start, start.Length, nameof(start));
        return start;
    }
}
