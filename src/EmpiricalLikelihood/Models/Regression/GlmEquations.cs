namespace EmpiricalLikelihood.Models;

/// <summary>A generalized linear model. After its white predictors, a record has its fitted linear predictor and its response.</summary>
internal sealed class GlmEquations(Sample sample, GlmFamily family, Predictors predictors, double[] estimate, double unit)
    : RegressionEquations(sample, predictors, estimate, unit)
{
    /// <summary>A fitted mean that passes the end of its range by this share of the largest response is on it, but for rounding.</summary>
    private const double RangeRounding = 1e-9;

    private readonly double unit = unit;

    public override Landscape Landscape => family.Roots == GlmRoots.One ? Landscape.Connected : Landscape.Unknown;

    public override string? Remark =>
        string.Join(" ", new[] { TrialsRemark(Sample, family), RangeRemark() }.OfType<string>()) is { Length: > 0 } remark
            ? remark
            : null;

    /// <summary>The model of a sample as for <see cref="Fit"/>. A resample's fit may start from this one's coefficients.</summary>
    public static FittedEquations Fitted(Sample sample, GlmFamily family, bool intercept)
    {
        EquationFit fit = Fit(sample, family, intercept).Value;
        return new(sample, fit, resample => Fit(resample, family, intercept, fit.Equations.Origin));
    }

    /// <summary>The columns are the predictors, the response and the offset. Any known coefficients give every row a possible mean.</summary>
    public static Result<EquationFit> Fit(Sample sample, GlmFamily family, bool intercept, double[]? known = null)
    {
        int count = sample.Rows.Dimension - 2;
        if (family.IsLeastSquares)
        {
            WeightedRows shifted = sample.Columns(0, count + 1);
            Kernels.Widest.AddScaled(sample.Rows[count + 1], -1, shifted[count]);
            return LinearEquations.Fit(sample.With(shifted, sample.Name), intercept);
        }

        CheckResponse(sample, count, family);
        if (sample.Rows.Count == count + (intercept ? 1 : 0) && TrialsRemark(sample, family) is { } remark)
        {
            return Result<EquationFit>.Undefined(() =>
                Failure.Argument(sample.Parts.ResponseArgument, $"There is only one row a coefficient. {remark}")
            );
        }
        return Predictors
            .Of(sample, count, intercept, spare: 2)
            .Then(predictors => new GlmFitter(new(sample.Rows, predictors, family), sample, known).Fit())
            .Then(root => Of(sample, family, root));
    }

    /// <summary>Writes each record's h, NaN if η is impossible, and h′ and h″. The padding stays zero.</summary>
    protected override bool Prepare(EquationBuffers buffers)
    {
        WeightedRows records = buffers.Units;
        Span<double> values = buffers.Scratch[ScoreColumn],
            slopes = buffers.Scratch[ScoreColumn + 1],
            bends = buffers.Scratch[ScoreColumn + 2];
        Span<double> coefficients = stackalloc double[Count + 1];
        Vectors.Scale(buffers.Phi, unit, coefficients);
        coefficients[Count] = 1;
        records.Combine(coefficients, 0, values);
        if (family.HasPole)
            ForbidCrossing(records[Count], values);
        family.QuasiLikelihood(records[Count + 1], values, records.Count, new(default, values, slopes, bends));
        if (unit != 1)
        {
            Vectors.Scale(values, 1 / unit, values);
            Vectors.Scale(bends, unit, bends);
        }
        return Kernels.Widest.Dot(values, values) < double.MaxValue;
    }

    protected override RowScores Scores(EquationBuffers buffers, int first, int length) =>
        new(
            buffers,
            first,
            buffers.Scratch[ScoreColumn].Slice(first, length),
            buffers.Scratch[ScoreColumn + 1].Slice(first, length),
            buffers.Scratch[ScoreColumn + 2].Slice(first, length)
        );

    /// <summary>A profile stays with its fit, so no mean may pass through infinity to the other sign.</summary>
    private static void ForbidCrossing(ReadOnlySpan<double> fitted, Span<double> eta)
    {
        for (int i = 0; i < eta.Length; i++)
            eta[i] = (eta[i] > 0) == (fitted[i] > 0) ? eta[i] : double.NaN;
    }

    private static Result<EquationFit> Of(Sample sample, GlmFamily family, GlmRoot root)
    {
        if (root.IsExact)
            return Result<EquationFit>.Undefined(() => ExactFit(sample));
        WeightedRows records = root.Design.Records;
        int p = root.Design.Count;
        root.LinearPredictor.CopyTo(records[p]);
        sample.Rows[sample.Rows.Dimension - 2].CopyTo(records[p + 1]);
        double unit = family.Link.Unit(records.Magnitude(p));
        return EquationFit.Of(new GlmEquations(sample, family, root.Design, root.Coefficients, unit));
    }

    private static void CheckResponse(Sample sample, int column, GlmFamily family)
    {
        ReadOnlySpan<double> y = sample.Rows[column];
        RegressionNames names = sample.Parts;
        for (int row = 0; row < sample.Rows.Count; row++)
        {
            if (family.Allows(y[row]))
                continue;
            string found = Text.Of($"{names.Response} has {y[row]} at row {sample.Place(row)}");
            throw Failure.Argument(names.ResponseArgument, $"{found}, but for a {family} model it must be {family.Support}.");
        }
    }

    /// <summary>R takes a proportion's weight for its trials. Taken for a frequency, it makes the interval far too short.</summary>
    private static string? TrialsRemark(Sample sample, GlmFamily family)
    {
        for (int row = 0; family.IsBinomial && !sample.HasSamplingWeights && row < sample.Rows.Count; row++)
        {
            if (sample.Rows[row, sample.Rows.Dimension - 2] is > 0 and < 1 && sample.Rows.Weight(row) > 1)
            {
                return "y has proportions, and their weights were read as repeated rows, not as numbers of trials. If they are trials, "
                    + "that is wrong: give each group as two rows, y = 1 weighted by its successes and y = 0 weighted by its failures.";
            }
        }
        return null;
    }

    /// <summary>A link that can leave the range is monotone, so the worst row has the least or the greatest linear predictor.</summary>
    private string? RangeRemark()
    {
        ReadOnlySpan<double> eta = Units[Count].Slice(0, Units.Count);
        var (least, greatest) = (0, 0);
        for (int i = 1; i < eta.Length; i++)
        {
            least = eta[i] < eta[least] ? i : least;
            greatest = eta[i] > eta[greatest] ? i : greatest;
        }

        int worst = Excess(least) >= Excess(greatest) ? least : greatest;
        return Excess(worst) > RangeRounding * Units.Magnitude(Count + 1)
            ? Text.Of(
                $"The fitted mean of row {Sample.Place(worst)} (counted from 0) is {Text.Number(Mean(worst))}, but in a {family} model it must be {family.Support}. "
            ) + $"The coefficients solve the equations, but are no such model of these data. {family.Remedy}"
            : null;

        double Mean(int row) => family.Link.Inverse(Units[row, Count]);

        double Excess(int row) => Math.Max(family.Range.Least - Mean(row), Mean(row) - family.Range.Greatest);
    }
}
