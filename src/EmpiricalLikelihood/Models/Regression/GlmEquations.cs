using EmpiricalLikelihood.Data;
using EmpiricalLikelihood.Numerics;
using EmpiricalLikelihood.Solvers;

namespace EmpiricalLikelihood.Models;

/// <summary>A generalized linear model, given its fitted linear predictor.</summary>
internal sealed class GlmEquations(
    Sample sample,
    Predictors predictors,
    double[] estimate,
    GlmFamily family,
    double[] y,
    double[] fitted
) : RegressionEquations(sample, predictors, estimate, 1)
{
    /// <param name="sample">The predictors, then the response, then the offset.</param>
    /// <param name="family">The family.</param>
    /// <param name="intercept">Whether to add an intercept.</param>
    public static EquationFit Fit(Sample sample, GlmFamily family, bool intercept)
    {
        WeightedRows rows = sample.Rows;
        int count = rows.Dimension - 2;
        if (family.IsLeastSquares)
        {
            WeightedRows shifted = sample.Columns(0, count + 1);
            Kernels.Widest.AddScaled(rows[count + 1], -1, shifted[count]);
            return LinearEquations.Fit(sample.With(shifted, sample.Name), intercept);
        }

        double[] y = rows[count].Slice(0, rows.Count).ToArray();
        CheckResponse(y, family, sample);
        var predictors = new Predictors(sample, count, intercept);
        var fitter = new GlmFitter(predictors, family, y, rows[count + 1].ToArray());
        double[] white = fitter.Fit(),
            fitted = fitter.LinearPredictor(white);
        double size = rows.Magnitude(count);
        if (
            y.Select((value, i) => Math.Abs(value - Math.Exp(family.Link.LogMean(fitted[i]).Value)))
                .All(miss => miss <= 1e-13 * size)
        )
        {
            throw ExactFit();
        }

        return new(new GlmEquations(sample, predictors, predictors.Coefficients(white), family, y, fitted));
    }

    protected override void Score(Span<double> values, Span<double> slopes, Span<double> bends)
    {
        for (int i = 0; i < y.Length; i++)
            (_, values[i], slopes[i], bends[i]) = family.QuasiLikelihood(y[i], fitted[i] + values[i]).Height;
    }

    private static void CheckResponse(double[] y, GlmFamily family, Sample sample)
    {
        if (Array.FindIndex(y, value => !family.Allows(value)) is var row and >= 0)
        {
            throw new ArgumentException(
                Text.Of($"y has {y[row]} at row {sample.Place(row)}, but for a {family} model it must be {family.Support}."),
                nameof(y)
            );
        }
    }
}
