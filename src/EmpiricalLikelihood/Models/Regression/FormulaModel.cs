namespace EmpiricalLikelihood.Models;

/// <summary>What a formula says that its coefficients mean: their terms, the levels' effects, and the mean of a new row.</summary>
internal sealed record FormulaModel(ModelMatrix Matrix, GlmFamily Family)
{
    public IReadOnlyList<ModelTerm> Terms => Matrix.Terms;

    /// <summary>The term as the model names it or, failing that, the only one of these columns in any order.</summary>
    public ModelTerm? FindTerm(string name)
    {
        if (Array.Find(Matrix.Terms, term => term.Name == name) is { } exact)
            return exact;
        var columns = new HashSet<string>(name.Split(':').Select(Bare));
        return Array.FindAll(Matrix.Terms, term => columns.SetEquals(term.Codings.Select(coding => coding.Column))) is [var only]
            ? only
            : null;

        static string Bare(string part) =>
            (
                part.Trim() is var text && text.StartsWith("factor(", StringComparison.Ordinal)
                    ? text.Substring("factor(".Length).TrimEnd(')')
                    : text
            ).Trim('`');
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
        return [.. Grid.Of(term.Codings.Select(coding => coding.Levels!.Length)).Select(cell => (Name(cell), Predictor(cell)))];

        string Name(int[] cell) => string.Join(":", cell.Select((level, k) => term.Codings[k].Levels![level]));

        double[] Predictor(int[] cell)
        {
            var contrast = new double[Matrix.Names.Length];
            contrast[0] = Matrix.Formula.Intercept ? 1 : 0;
            foreach (ModelTerm margin in margins)
            {
                if (
                    margin.CoefficientAt(Array.ConvertAll(margin.Codings, coding => cell[variables.IndexOf(coding.Variable)]))
                    is var j
                        and >= 0
                )
                {
                    contrast[j] = 1;
                }
            }
            return contrast;
        }
    }

    /// <summary>Each new row's predictors, the intercept's among them, and its offset.</summary>
    public (double[] Predictors, double Offset)[] Rows(Dataset rows)
    {
        Guard.Size(rows.RowCount, Matrix.Names.Length, nameof(rows));
        var (values, table) = (new VariableValues(rows, nameof(rows)), new WeightedRows(rows.RowCount, Matrix.Slopes));
        Matrix.Write(values, table);
        double[]? offsets = values.Sum(Matrix.Formula.Offsets);
        return [.. Enumerable.Range(0, rows.RowCount).Select(row => (Predictors(row), offsets?[row] ?? 0))];

        double[] Predictors(int row)
        {
            double[] predictors = Vectors.Axis(Matrix.Names.Length, 0);
            table.CopyRow(row, predictors.AsSpan(predictors.Length - Matrix.Slopes));
            return predictors;
        }
    }

    private string? Remark(ModelTerm term, Func<ModelTerm, bool> bears) =>
        Array.Find(Matrix.Terms, other => other != term && bears(other)) is { } interaction
            ? $"Beside {interaction.Name}, the effect of {term.Name} is that at the other variables' baselines or zeros."
            : null;
}
