namespace EmpiricalLikelihood.Models;

/// <summary>Least squares: h is the residual. A record keeps it from the fit, so a close fit costs no digits later.</summary>
internal sealed class LinearEquations(Sample sample, Predictors predictors, double[] estimate, double unit)
    : RegressionEquations(sample, predictors, estimate, unit)
{
    /// <summary>Residuals within this many roundings of the terms that make them are nothing else.</summary>
    private const double ExactRoundings = 8;

    /// <summary>Beyond this φ, a sum of squared residuals could overflow.</summary>
    private const double MaxChange = 1e145;

    public override bool IsAffine => true;

    public override Landscape Landscape => Landscape.Connected;

    /// <inheritdoc cref="Fit(Sample, bool)"/>
    public static FittedEquations Fitted(Sample sample, bool intercept) =>
        new(sample, Fit(sample, intercept).Value, rows => Fit(rows, intercept));

    /// <summary>The columns are the predictors, then the response.</summary>
    public static Result<EquationFit> Fit(Sample sample, bool intercept) =>
        Predictors.Of(sample, sample.Rows.Dimension - 1, intercept, spare: 1).Then(predictors => Fit(sample, predictors));

    private static Result<EquationFit> Fit(Sample sample, Predictors predictors)
    {
        int count = sample.Rows.Dimension - 1;
        bool intercept = predictors.HasIntercept;
        if (Whitening.Of(sample.Columns(count, 1), out _, centred: intercept) is not { } response)
            return Result<EquationFit>.Undefined(() => ExactFit(sample));

        double unit = response.Coordinates.Displacement([1])[0];
        double[] estimate = Scaled(predictors.Coefficients(Regress(predictors, response.Rows[0])), unit);
        if (intercept)
            estimate[0] += response.Coordinates.Origin()[0];
        if (!Doubles.AreFinite(estimate))
        {
            string which = $"{(sample.Parts.Predictors is null ? "x" : "a predictor")} or {sample.Parts.Response}";
            return Result<EquationFit>.Undefined(() =>
                Failure.Argument(sample.Name, $"A coefficient is beyond the range of a double. Give {which} in other units.")
            );
        }

        double size = sample.Rows.Magnitude(count),
            largest = predictors.Records.Magnitude(predictors.Count);
        for (int j = 0; j < count; j++)
            size += Math.Abs(estimate[estimate.Length - count + j]) * sample.Rows.Magnitude(j);
        if (unit * largest <= ExactRoundings * Doubles.Epsilon * size)
            return Result<EquationFit>.Undefined(() => ExactFit(sample));

        // φ is measured in residuals, so that a change of 1 is large however close the fit.
        double scale = Doubles.UnitScale(largest);
        predictors.Records.Map(predictors.Count, scale, 0, predictors.Records[predictors.Count]);
        return EquationFit.Of(new LinearEquations(sample, predictors, estimate, unit / scale));
    }

    /// <summary>A residual is quicker to compute again than to fetch from memory, so none is kept.</summary>
    protected override bool Prepare(EquationBuffers buffers) => Vectors.Length(buffers.Phi) < MaxChange;

    protected override RowScores Scores(EquationBuffers buffers, int first, int length)
    {
        Span<double> residuals = buffers.Scratch[ScoreColumn].Slice(0, length),
            slopes = buffers.Scratch[ScoreColumn + 1].Slice(0, length);
        Subtract(buffers.Units, buffers.Phi, residuals, first);
        slopes.Fill(-1);
        return new(buffers, first, residuals, slopes, default);
    }

    /// <summary>Returns the white coefficients, and leaves the residuals in the records.</summary>
    private static double[] Regress(Predictors predictors, ReadOnlySpan<double> response)
    {
        Span<double> residuals = predictors.Records[predictors.Count];
        response.CopyTo(residuals);

        // The design is orthonormal only to rounding, so the residuals are fitted again.
        var white = new double[predictors.Count];
        for (int round = 0; round < 2; round++)
        {
            double[] step = predictors.Project(residuals);
            Subtract(predictors.Records, step, residuals);
            Vectors.AddScaled(step, 1, white);
        }
        return white;
    }

    /// <summary>Each record's residual less x·φ, from the first given.</summary>
    private static void Subtract(WeightedRows records, ReadOnlySpan<double> phi, Span<double> destination, int first = 0)
    {
        Span<double> coefficients = stackalloc double[phi.Length + 1];
        Vectors.Scale(phi, -1, coefficients);
        coefficients[phi.Length] = 1;
        Kernels.Widest.Combine(records.Values.AsSpan(first), records.Stride, coefficients, 0, destination);
    }
}
