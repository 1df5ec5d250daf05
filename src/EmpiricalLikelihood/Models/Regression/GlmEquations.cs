using EmpiricalLikelihood.Data;
using EmpiricalLikelihood.Numerics;
using EmpiricalLikelihood.Solvers;

namespace EmpiricalLikelihood.Models;

/// <summary>A generalized linear model, given its fitted linear predictor.</summary>
internal sealed class GlmEquations(Sample sample, Predictors predictors, double[] estimate, GlmFamily family)
    : RegressionEquations(sample, predictors, estimate, 1)
{
    public override Landscape Landscape => family.HasOneRoot ? Landscape.Connected : Landscape.Unknown;

    /// <param name="sample">The predictors, then the response, then the offset.</param>
    /// <param name="family">The family.</param>
    /// <param name="intercept">Whether to add an intercept.</param>
    public static Result<EquationFit> Fit(Sample sample, GlmFamily family, bool intercept)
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
        var predictors = new Predictors(sample, count, intercept, spare: 2);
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

        y.CopyTo(predictors.Records[predictors.Count]);
        fitted.CopyTo(predictors.Records[predictors.Count + 1]);
        return EquationFit.Of(new GlmEquations(sample, predictors, predictors.Coefficients(white), family));
    }

    protected override void Score(
        WeightedRows records,
        ReadOnlySpan<double> phi,
        Span<double> values,
        Span<double> slopes,
        Span<double> bends
    )
    {
        records.Combine(phi, 0, values);
        for (int i = 0; i < records.Count; i++)
        {
            (_, values[i], slopes[i], bends[i]) = family
                .QuasiLikelihood(records[i, Count], records[i, Count + 1] + values[i])
                .Height;
        }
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
