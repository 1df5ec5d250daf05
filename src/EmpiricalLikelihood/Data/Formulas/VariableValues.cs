namespace EmpiricalLikelihood.Data;

/// <summary>A dataset's values as a model's terms need them: finite numbers, and known levels.</summary>
/// <param name="data">The rows that the model was fitted to, or new ones.</param>
/// <param name="argument">The argument that they came in.</param>
/// <param name="standIn">Gives other numbers for a variable, or null to keep its own.</param>
internal sealed class VariableValues(Dataset data, string argument, Func<Variable, double[]?>? standIn = null)
{
    private readonly Dictionary<Variable, double[]> numbers = [];
    private readonly Dictionary<Variable, Factor> factors = [];

    /// <summary>They may be the dataset's own array, which must not be changed.</summary>
    public double[] Numbers(Variable variable) =>
        numbers.TryGetValue(variable, out double[]? known)
            ? known
            : numbers[variable] = standIn?.Invoke(variable)
                ?? variable.Expression?.Evaluate(data.RowCount, Column, (row, step) =>
                    data.Refusal(variable.Column, argument, "has no finite value", row, $" It needs {step} there.")
                )
                ?? Column(variable.Column);

    /// <summary>The product of a term's numbers; null if it has none.</summary>
    public double[]? Product(ModelTerm term) =>
        Combine([.. term.Codings.Where(coding => coding.Levels is null).Select(coding => coding.Variable)], ":", (a, b) => a * b);

    /// <summary>Null for no columns.</summary>
    public double[]? Sum(Variable[] columns) => Combine(columns, " + ", (a, b) => a + b);

    /// <summary>Each row's code for its levels of a term's categories, and each code's coefficient or −1; null if there is no category.</summary>
    public (int[] Codes, int[] Coefficients)? Cells(ModelTerm term)
    {
        int[]? codes = null;
        IEnumerable<int[]> cells = [Array.Empty<int>()];
        foreach (Coding coding in term.Codings)
        {
            Factor? factor = coding.Levels is null ? null : Factor(coding);
            int[] levels = factor?.LevelOfCode ?? [0];
            cells = cells.SelectMany(before => levels.Select(level => (int[])[.. before, level]));
            codes = factor is null
                ? codes
                : codes?.Zip(factor.Codes, (before, code) => before * levels.Length + code).ToArray() ?? factor.Codes;
        }
        return codes is null ? null : (codes, [.. cells.Select(cell => term.CoefficientAt(cell))]);
    }

    public Factor Factor(Coding coding)
    {
        if (factors.TryGetValue(coding.Variable, out Factor? factor))
            return factor;
        Labels labels = data.Categories(coding.Column, argument);
        factor = Data.Factor.Of(labels, coding.Levels!);
        int unseen = Array.IndexOf(factor.LevelOfCode, -1);
        if (unseen < 0)
            return factors[coding.Variable] = factor;
        var (level, row) = (labels.Name(unseen), Array.IndexOf(labels.Codes, unseen));
        string advice = $" The model was fitted to no row with that level.{Spelling.Suggest(level, coding.Levels!)}";
        throw data.Refusal(coding.Column, argument, $"has the level {Text.Quote(level)}", row, advice);
    }

    private double[]? Combine(Variable[] columns, string symbol, Func<double, double, double> operation)
    {
        if (columns.Length <= 1)
            return columns.Length == 0 ? null : Numbers(columns[0]);
        double[] result = [.. Numbers(columns[0])];
        foreach (double[] next in columns.Skip(1).Select(Numbers))
        {
            for (int row = 0; row < result.Length; row++)
                result[row] = operation(result[row], next[row]);
        }
        return Finite(result, string.Join<Variable>(symbol, columns));
    }

    private double[] Column(string name) => Finite(data.Numbers(name, argument), name);

    private double[] Finite(double[] values, string name)
    {
        if (Doubles.AreFinite(values))
            return values;
        int row = Array.FindIndex(values, value => !Doubles.IsFinite(value));
        throw data.Refusal(name, argument, "is infinite", row, " Every value must be finite.");
    }
}
