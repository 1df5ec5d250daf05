using EmpiricalLikelihood.Data;
using EmpiricalLikelihood.Numerics;
using EmpiricalLikelihood.Solvers;

namespace EmpiricalLikelihood.Models;

/// <summary>Least squares: h is the residual. It is kept from the fit, so a close fit costs no digits later.</summary>
internal sealed class LinearEquations(
    Sample sample,
    Predictors predictors,
    double[] estimate,
    double unit,
    WeightedRows residuals
) : RegressionEquations(sample, predictors, estimate, unit)
{
    public override bool IsAffine => true;

    /// <param name="sample">The predictors, then the response.</param>
    /// <param name="intercept">Whether to add an intercept.</param>
    public static EquationFit Fit(Sample sample, bool intercept)
    {
        int count = sample.Rows.Dimension - 1;
        var predictors = new Predictors(sample, count, intercept);
        Whitening response = Whitening.Of(sample.Columns(count, 1), out _, centred: intercept) ?? throw ExactFit();
        WeightedRows residuals = response.Rows;

        // The design is orthonormal only to rounding, so the residuals are fitted again.
        double[] white = new double[predictors.Count],
            fitted = new double[residuals.Stride];
        for (int round = 0; round < 2; round++)
        {
            double[] step = predictors.Project(residuals[0]);
            predictors.Columns.Combine(step, 0, fitted);
            Kernels.Widest.AddScaled(fitted, -1, residuals[0]);
            Vectors.AddScaled(step, 1, white);
        }

        double unit = response.Coordinates.Displacement([1])[0],
            size = sample.Rows.Magnitude(count);
        double[] estimate = Scaled(predictors.Coefficients(white), unit);
        if (intercept)
            estimate[0] += response.Coordinates.Origin()[0];
        for (int j = 0; j < count; j++)
            size += Math.Abs(estimate[estimate.Length - count + j]) * sample.Rows.Magnitude(j);
        if (unit * residuals.Magnitude(0) <= 8 * Doubles.Epsilon * size)
            throw ExactFit();
        return new(new LinearEquations(sample, predictors, estimate, unit, residuals));
    }

    public override IFarStarts FarStarts(double[] basis) => new ElementalStarts(Predictors.Columns, residuals, basis);

    protected override void Score(Span<double> values, Span<double> slopes, Span<double> bends)
    {
        Kernels.Widest.Combine(values, 0, stackalloc[] { -1.0 }, 0, values);
        Kernels.Widest.AddScaled(residuals[0], 1, values);
        residuals.Combine(default, -1, slopes);
    }
}
