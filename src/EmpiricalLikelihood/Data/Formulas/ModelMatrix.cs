namespace EmpiricalLikelihood.Data;

/// <summary>The coefficients of a formula on some data, and how to write their predictors for those rows or new ones. Immutable.</summary>
internal sealed class ModelMatrix
{
    public ModelMatrix(Formula formula, ModelTerm[] terms)
    {
        (Formula, Terms) = (formula, terms);
        ILookup<bool, string> names = terms
            .SelectMany(term => ModelTerm.Cells(term.Codings).Select((cell, k) => (term, cell, k)))
            .ToLookup(one => one.term.Coefficients[one.k] >= 0, one => ModelTerm.NameOf(one.term.Codings, one.cell));
        (Names, Redundant) = (formula.Intercept ? ["intercept", .. names[true]] : [.. names[true]], [.. names[false]]);
    }

    public Formula Formula { get; }

    public ModelTerm[] Terms { get; }

    /// <summary>The coefficients' names, the intercept's first if there is one.</summary>
    public string[] Names { get; }

    /// <summary>The names of the coefficients that were left out, since they would repeat others.</summary>
    public string[] Redundant { get; }

    /// <summary>The number of coefficients besides the intercept.</summary>
    public int Slopes => Names.Length - (Formula.Intercept ? 1 : 0);

    /// <summary>The variables of its terms.</summary>
    public IEnumerable<Coding> Codings => Terms.SelectMany(term => term.Codings);

    /// <summary>The columns that its terms take as categories.</summary>
    public string[] Categories =>
        [.. Codings.Where(coding => coding.Levels is not null).Select(coding => coding.Column).Distinct()];

    /// <summary>Refuses a model beyond the limits before anything of its size is made.</summary>
    public static ModelMatrix Of(Formula formula, Dataset data, string argument)
    {
        if (formula.Terms.Length == 0 && !formula.Intercept)
            throw Formula.Refusal($"has no coefficient. The intercept alone is \"y ~ 1\".");
        Dictionary<Variable, string[]?> levels = formula
            .Terms.SelectMany(term => term)
            .Distinct()
            .ToDictionary(variable => variable, variable => LevelsOf(variable, data, argument));
        Coding[][] terms = TreatmentCoding.Of(formula, variable => levels[variable]);
        double count =
            terms.Sum(term => term.Aggregate(1.0, (width, coding) => width * coding.Width)) + (formula.Intercept ? 1 : 0);
        if (count > Guard.MaxDimension || count * data.RowCount > Guard.MaxValues)
        {
            var most = levels.OrderByDescending(pair => pair.Value?.Length).First();
            throw TooLarge(Text.Number(count), data, most.Key, most.Value?.Length ?? 0);
        }
        return new(formula, TreatmentCoding.Number(terms, formula));
    }

    /// <summary>The usual cause of too many coefficients, as a sentence with a space before it; empty if there is no category.</summary>
    public string IdentifierAdvice() =>
        Codings.OrderByDescending(coding => coding.Levels?.Length).FirstOrDefault() is { Levels: { } levels } most
            ? IdentifierAdvice(most.Variable, levels.Length)
            : "";

    /// <summary>Writes the predictors but the intercept into the first columns of a table of zeros.</summary>
    public void Write(VariableValues values, WeightedRows table)
    {
        int skipped = Formula.Intercept ? 1 : 0;
        foreach (ModelTerm term in Terms)
        {
            double[]? product = values.Product(term);
            if (values.Cells(term) is not var (codes, coefficientOfCode))
            {
                product.CopyTo(table[term.Coefficients[0] - skipped]);
                continue;
            }

            // A row with no coefficient adds zero to the first column, since a branch on each row would be unpredictable.
            int[] starts = Array.ConvertAll(coefficientOfCode, j => j < 0 ? 0 : (j - skipped) * table.Stride);
            double[] indicators = Array.ConvertAll(coefficientOfCode, j => j < 0 ? 0.0 : 1),
                cells = table.Values;
            for (int row = 0; row < codes.Length; row++)
                cells[starts[codes[row]] + row] += indicators[codes[row]] * (product is null ? 1 : product[row]);
        }
    }

    /// <summary>Null for a number.</summary>
    private static string[]? LevelsOf(Variable variable, Dataset data, string argument)
    {
        string name = variable.Column;
        switch (variable.Expression is null ? data.KindOf(name) : ColumnKind.Number)
        {
            case ColumnKind.Number when variable.Role == Role.Plain:
                return null;
            case ColumnKind.Date when variable.Role == Role.Plain:
                const string Dates =
                    " With Dataset.With, add a column of numbers, such as the days since a start, or of categories, such as the weekday. For a level a date, write factor(x).";
                throw Refusal("holds dates or times, which are no predictor", Dates);
            case ColumnKind.Label when variable.Role == Role.Plain:
            case ColumnKind.Other:
                const string Others = " Leave it out of the formula, or add a column of numbers or strings with Dataset.With.";
                throw Refusal($"holds neither numbers nor categories, but {data.ContentsOf(name)}", Others);
        }

        Labels labels = data.Categories(name, argument);
        if (labels.Count > Guard.MaxDimension)
            throw TooLarge(Text.Of($"at least {labels.Count}"), data, variable, labels.Count);
        if (labels.Count > 1)
            return data.AsFactor(name, argument).Levels;
        throw Failure.MarkAbsence(Refusal($"has only one level, {Text.Quote(labels.Name(0))}", " Leave it out of the formula."));

        ArgumentException Refusal(string fault, string advice) => data.Refusal(name, argument, fault, advice: advice);
    }

    private static ArgumentException TooLarge(string count, Dataset data, Variable variable, int levels) =>
        Formula.Refusal(
            $"has {count} columns of {data.RowCount} rows, but the limit is {Guard.MaxDimension} columns and {Guard.MaxValues} values.{(levels > 0 ? IdentifierAdvice(variable, levels) : "")}"
        );

    private static string IdentifierAdvice(Variable variable, int levels) =>
        Text.Of(
            $" {Text.Quote(variable.Column)} is a category with {levels} levels. If it is an identifier, leave it out, give it to ClusteredBy, or absorb it as in \"y ~ x | id\"."
        );
}
