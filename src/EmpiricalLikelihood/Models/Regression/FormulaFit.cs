namespace EmpiricalLikelihood.Models;

/// <summary>Fits a formula to a dataset, by writing the table that a regression on arrays would have.</summary>
/// <remarks>The family is Gaussian for least squares.</remarks>
internal sealed class FormulaFit(ModelMatrix matrix, Dataset data, GlmFamily family)
{
    private readonly VariableValues values = new(data, nameof(data));
    private readonly List<string> remarks = [];
    private readonly Variable[] response = matrix.Formula.Response;

    /// <summary>A table needs a predictor, so an intercept that is alone is written as one.</summary>
    private readonly int width = Math.Max(1, matrix.Slopes);

    /// <summary>The coefficients' subject, and what they mean.</summary>
    public static (Subject Subject, FormulaModel Model) Of(Formula formula, Dataset data, GlmFamily family) =>
        formula.IsSurvival
            ? throw Formula.Refusal($"has Surv( ), which needs ForProportionalHazards.")
            : FormulaChecks.Explaining(formula, data, matrix => new FormulaFit(matrix, data, family).Fit());

    private (Subject, FormulaModel) Fit()
    {
        bool intercept = matrix.Formula.Intercept && matrix.Slopes > 0;
        Sample sample = response.Length == 1 ? OfRows() : OfCounts();
        if (sample.Rows.Count <= matrix.Names.Length && matrix.IdentifierAdvice() is { Length: > 0 } advice)
        {
            string fault = Text.Of($"too few for {matrix.Names.Length} coefficients.{advice}");
            throw Failure.Degenerate($"data has {Text.Count(data.RowCount, "row")}, {fault}", nameof(data));
        }

        string?[] said = [.. remarks, .. FormulaChecks.Remarks(matrix, data)];
        if (matrix.Formula.Absorbed is { } column)
        {
            const string Advice = "Write factor(x) among the terms instead.";
            if (!family.IsLeastSquares)
                throw Formula.Refusal($"absorbs {Text.Quote(column)}, which only a linear regression can. {Advice}");
            Subject within = new Absorption(sample, data.Categories(column, nameof(data)), column).Fit();
            return (within.Remarking(said), new(matrix, family));
        }

        FittedEquations fitted = family.IsLeastSquares
            ? LinearEquations.Fitted(sample, intercept)
            : GlmEquations.Fitted(sample, family, intercept);
        return (Subject.Of(EquationModel.Of(fitted)).Remarking(said), new(matrix, family) { Fit = (data, fitted, said) });
    }

    private Sample OfRows() => new(Table(Response(response[0])), nameof(data)) { Parts = Names(Text.Quote(response[0].Column)) };

    /// <summary>Each row becomes one of 1 for its successes and one of 0 for its failures, with those as frequencies.</summary>
    private Sample OfCounts()
    {
        const string Need = "ForGeneralizedLinearModel with GlmFamily.Binomial()";
        if (!family.IsBinomial)
            throw Formula.Refusal($"has cbind(successes, failures), which needs {Need}.");
        double[][] counts = Array.ConvertAll(response, Counts);
        (int Row, int Side)[] outcomes =
        [
            .. from row in Enumerable.Range(0, data.RowCount)
            from side in Enumerable.Range(0, 2)
            where counts[side][row] > 0
            select (row, side),
        ];
        if (outcomes.Length == 0)
            throw data.Refusal(response[0].Column, nameof(data), $"and {Text.Quote(response[1].Column)} are 0 in every row");
        Guard.Size(outcomes.Length, width, nameof(data));

        int[] places = Array.ConvertAll(outcomes, outcome => outcome.Row);
        WeightedRows table = Table(new double[data.RowCount]).Gather(places);
        var frequencies = new double[table.Stride];
        for (int i = 0; i < outcomes.Length; i++)
            (table[i, width], frequencies[i]) = (1 - outcomes[i].Side, counts[outcomes[i].Side][places[i]]);
        if (Array.Exists(frequencies, count => count is not (0 or 1)))
            table.SetWeights(frequencies);
        RegressionNames parts = Names($"the share of {Text.Quote(response[0].Column)}");
        return new(table, nameof(data), places, data.RowCount) { Parts = parts };
    }

    /// <summary>The predictors, the response, and the offset, which least squares takes from the response instead.</summary>
    private WeightedRows Table(double[] y)
    {
        var table = new WeightedRows(data.RowCount, width + (family.IsLeastSquares ? 1 : 2));
        matrix.Write(values, table);
        if (matrix.Slopes == 0)
            table.Combine(default, 1, table[0]);
        y.CopyTo(table[width]);
        if (values.Sum(matrix.Formula.Offsets) is { } offsets)
            Vectors.AddScaled(offsets, family.IsLeastSquares ? -1 : 1, table[table.Dimension - 1].Slice(0, offsets.Length));
        return table;
    }

    /// <summary>A binomial response may be a category of two levels, of which the baseline is 0.</summary>
    private double[] Response(Variable variable)
    {
        string name = variable.Column;
        if (variable.Expression is not null || (variable.Role == Role.Plain && !IsCategory(name)))
            return values.Numbers(variable);

        Factor factor = data.AsFactor(name, nameof(data));
        if (!family.IsBinomial || factor.Levels.Length != 2)
        {
            const string Advice = " A response must be numbers, Booleans or, for GlmFamily.Binomial(), a category of two levels.";
            string fault = $"is a category of {Text.Count(factor.Levels.Length, "level")}";
            throw data.Refusal(name, nameof(data), fault, advice: Advice + data.AdviceOnText(name));
        }
        remarks.Add($"The model is of the chance that {name} is {Text.Quote(factor.Levels[1])}.");
        return [.. Enumerable.Range(0, data.RowCount).Select(row => (double)factor[row])];
    }

    private bool IsCategory(string column) =>
        data.KindOf(column) == ColumnKind.Category || (family.IsBinomial && data.BaselineOf(column) is not null);

    private double[] Counts(Variable variable)
    {
        const string Rule = " A count must be from 0 to 1e15.";
        double[] counts = values.Numbers(variable);
        int row = Array.FindIndex(counts, count => count is < 0 or > Sample.MaxFrequency);
        return row < 0 ? counts : throw data.Refusal(variable.Column, nameof(data), $"has {Text.Number(counts[row])}", row, Rule);
    }

    private RegressionNames Names(string responseName) =>
        new([.. matrix.Names.Skip(matrix.Names.Length - width)], responseName, nameof(data))
        {
            Categories = () => matrix.Categories.Select(column => (column, data.Categories(column, nameof(data)))),
            Rounding = FormulaChecks.Rounding(matrix, data),
        };
}
