namespace EmpiricalLikelihood.Data;

/// <summary>A variable as one term codes it.</summary>
/// <param name="Variable">The variable.</param>
/// <param name="Levels">A category's levels, the baseline first; null for a number.</param>
/// <param name="HasBaseline">Whether the first level goes without a column, since other terms stand for it.</param>
internal sealed record Coding(Variable Variable, string[]? Levels, bool HasBaseline)
{
    public string Column => Variable.Column;

    /// <summary>The first level that has a column.</summary>
    public int First => HasBaseline ? 1 : 0;

    /// <summary>How many columns it would have alone.</summary>
    public int Width => (Levels?.Length ?? 1) - First;
}

/// <summary>
/// A term of a model, with its coefficients. A cell is one choice among the columns of each of its variables, counted with the first
/// variable's changing fastest. So each row is in one cell at most, where it has the product of its numbers.
/// </summary>
/// <param name="Codings">Its variables.</param>
/// <param name="Coefficients">Each cell's index among the model's coefficients; −1 for one that the others make redundant.</param>
internal sealed record ModelTerm(Coding[] Codings, int[] Coefficients)
{
    public string Name => string.Join(":", Codings.Select(coding => coding.Variable));

    /// <summary>Each combination of its categories' levels that has no row, if that cost the model a coefficient. A number's level is 0.</summary>
    public int[][] Empty { get; init; } = [];

    /// <summary>Each cell's level of each variable, which is 0 for a number.</summary>
    public static IEnumerable<int[]> Cells(Coding[] codings) =>
        Grid.Of(codings.Select(coding => coding.Width))
            .Select(cell => cell.Select((index, k) => index + codings[k].First).ToArray());

    /// <summary>A name such as "Drug[B]:Age".</summary>
    public static string NameOf(Coding[] codings, int[] cell) =>
        string.Join(
            ":",
            codings.Select((coding, k) => coding.Levels is null ? coding.Column : $"{coding.Column}[{coding.Levels[cell[k]]}]")
        );

    /// <summary>Whether all its variables are among another term's.</summary>
    public bool IsWithin(ModelTerm other) => Array.TrueForAll(Codings, other.Has);

    /// <summary>Whether it has this variable, however that is coded.</summary>
    public bool Has(Coding coding) => Array.Exists(Codings, own => own.Variable == coding.Variable);

    /// <summary>The coefficient that applies at a level of each variable; −1 if none does.</summary>
    public int CoefficientAt(ReadOnlySpan<int> levels)
    {
        int cell = 0;
        for (int k = Codings.Length - 1; k >= 0; k--)
        {
            if (levels[k] < Codings[k].First)
                return -1;
            cell = cell * Codings[k].Width + levels[k] - Codings[k].First;
        }
        return Coefficients[cell];
    }
}
