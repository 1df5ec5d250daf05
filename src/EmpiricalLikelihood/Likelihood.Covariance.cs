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
        return
        [
            .. root.Select(
                (row, j) =>
                    root.Select((other, k) => j == k && IsUndetermined(j) ? double.PositiveInfinity : Vectors.Dot(row, other))
                        .ToArray()
            ),
        ];
    }

    private double[][] CovarianceRoot() =>
        procedure.Subject.Fault is { } fault ? throw fault() : procedure.Estimand.CovarianceRoot(procedure.Space);

    private bool IsUndetermined(int parameter) =>
        !Doubles.IsFinite(Estimate[parameter])
        || (
            Model.Parts.Any(sample => sample.IsUndetermined)
            && procedure
                .Subject.Project([Vectors.Axis(Dimension, parameter)])
                .Estimand.Model.Parts.Any(sample => sample.IsUndetermined)
        );
}
