namespace EmpiricalLikelihood;

public sealed partial class Likelihood
{
    /// <summary>
    /// The sandwich standard error of each estimate under the design, and of a function by the delta method. The intervals do not use them.
    /// One is +∞ where the data say nothing of a parameter's error.
    /// </summary>
    /// <exception cref="NotSupportedException">A parameter is a quantile, or a function of one.</exception>
    public IReadOnlyList<double> StandardErrors() =>
        Array.AsReadOnly([
            .. CovarianceRoot().Select((row, j) => IsUndetermined(j) ? double.PositiveInfinity : Vectors.Normalize(row)),
        ]);

    /// <summary>The sandwich covariance of the estimates, as a new matrix. Its diagonal holds the squares of the <see cref="StandardErrors"/>.</summary>
    /// <exception cref="NotSupportedException">A parameter is a quantile, or a function of one.</exception>
    public double[][] Covariance()
    {
        double[][] root = CovarianceRoot();
        return Indices.Select(root.Length, j => Indices.Select(root.Length, k => Entry(j, k)));

        double Entry(int j, int k) => j == k && IsUndetermined(j) ? double.PositiveInfinity : Vectors.Dot(root[j], root[k]);
    }

    private double[][] CovarianceRoot() =>
        procedure.Subject.Fault is { } fault ? throw fault() : procedure.Estimand.CovarianceRoot(procedure.Space);

    private bool IsUndetermined(int parameter) =>
        !Doubles.IsFinite(Estimate[parameter])
        || (IsUndetermined(procedure.Subject) && IsUndetermined(procedure.Subject.Project([Vectors.Axis(Dimension, parameter)])));

    private static bool IsUndetermined(Subject subject) => subject.Estimand.Model.Parts.Any(sample => sample.IsUndetermined);
}
