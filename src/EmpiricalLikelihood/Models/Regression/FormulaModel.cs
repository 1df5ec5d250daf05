namespace EmpiricalLikelihood.Models;

/// <summary>What a formula says that its coefficients mean: their terms, the levels' effects, and the mean of a new row.</summary>
internal sealed record FormulaModel(ModelMatrix Matrix, GlmFamily Family)
{
    public IReadOnlyList<ModelTerm> Terms => Matrix.Terms;

    /// <summary>The rows, their fit before any design, and the remarks on it; null if a column is absorbed.</summary>
    public (Dataset Data, FittedEquations Equations, string?[] Remarks)? Fit { get; init; }

    /// <summary>The term as the model names it or, failing that, the only one of these columns in any order.</summary>
    public ModelTerm? FindTerm(string name)
    {
        if (Array.Find(Matrix.Terms, term => term.Name == name) is { } exact)
            return exact;
        var columns = new HashSet<string>(name.Split(':').Select(part => Bare(part.Trim()).Trim('`')));
        return Array.FindAll(Matrix.Terms, term => columns.SetEquals(term.Codings.Select(coding => coding.Column))) is [var only]
            ? only
            : null;

        static string Bare(string text) =>
            text.StartsWith("factor(", StringComparison.Ordinal) ? text.Substring("factor(".Length).TrimEnd(')') : text;
    }

    /// <summary>What to say of a term whose coefficients hold only at the baselines of an interaction; null if it is in none.</summary>
    public string? RemarkOnCoefficients(ModelTerm term) => Remark(term, term.IsWithin);

    /// <summary>The same of its levels' differences, which take in the terms within it, and so any interaction that one of those is in.</summary>
    public string? RemarkOnLevels(ModelTerm term) => Remark(term, other => !other.IsWithin(term) && other.Codings.Any(term.Has));

    /// <summary>
    /// Each combination of the levels of a term's categories, and its linear predictor as a contrast, with the variables outside the term
    /// left out. Null if the term has a number.
    /// </summary>
    public (string Name, double[] Contrast)[]? Levels(ModelTerm term)
    {
        if (Array.Exists(term.Codings, coding => coding.Levels is null))
            return null;
        ModelTerm[] margins = Array.FindAll(Matrix.Terms, other => other.IsWithin(term));
        List<Variable> variables = [.. term.Codings.Select(coding => coding.Variable)];
        return
        [
            .. Grid.Of(term.Codings.Select(coding => coding.Levels!.Length))
                .Where(cell => !term.Empty.Any(cell.SequenceEqual))
                .Select(cell => (Name(cell), Predictor(cell))),
        ];

        string Name(int[] cell) => string.Join(":", cell.Select((level, k) => term.Codings[k].Levels![level]));

        double[] Predictor(int[] cell)
        {
            var contrast = new double[Matrix.Names.Length];
            contrast[0] = Matrix.Formula.Intercept ? 1 : 0;
            foreach (ModelTerm margin in margins)
            {
                int[] levels = Array.ConvertAll(margin.Codings, coding => cell[variables.IndexOf(coding.Variable)]);
                if (margin.CoefficientAt(levels) is var j and >= 0)
                    contrast[j] = 1;
            }
            return contrast;
        }
    }

    /// <summary>The new rows' predictors, the intercept's among them, and last their offsets.</summary>
    public WeightedRows Rows(Dataset rows, string argument)
    {
        if (Matrix.Formula.HasImplicitIntercept)
            throw NoIntercepts();

        int p = Matrix.Names.Length;
        Guard.Size(rows.RowCount, p, argument);
        var (values, table) = (new VariableValues(rows, argument), new WeightedRows(rows.RowCount, p + 1));
        if (Aliasing.FirstInEmptyCell(Matrix, values, rows.RowCount) is var (row, cell))
        {
            string needs = Text.Of($"Row {row} (counted from 0) needs a prediction for {cell}");
            throw Failure.Argument(argument, $"{needs}, but the model was fitted to no such row.");
        }

        Matrix.Write(values, table);
        if (Matrix.Formula.Intercept)
        {
            table.Values.AsSpan(0, Matrix.Slopes * table.Stride).CopyTo(table.Values.AsSpan(table.Stride));
            table.Combine(default, 1, table[0]);
        }

        values.Sum(Matrix.Formula.Offsets)?.CopyTo(table[p]);
        return table;
    }

    public static NotSupportedException NoIntercepts() =>
        new(
            "A Cox model, or a formula that absorbs a column, has no intercepts to predict with. Use the coefficients or, for the latter, write factor(x) among the terms."
        );

    private string? Remark(ModelTerm term, Func<ModelTerm, bool> bears) =>
        Array.Find(Matrix.Terms, other => other != term && bears(other)) is { } interaction
            ? $"Beside {interaction.Name}, the effect of {term.Name} is that at the other variables' baselines or zeros."
            : null;
}
