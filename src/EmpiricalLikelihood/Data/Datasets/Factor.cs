namespace EmpiricalLikelihood.Data;

/// <summary>A column as a category, with the levels that occur in their order. The first is the baseline.</summary>
/// <param name="Levels">Each level's text.</param>
/// <param name="Codes">Each row's code, as in its <see cref="Labels"/>.</param>
/// <param name="LevelOfCode">Each code's index among the levels.</param>
internal sealed record Factor(string[] Levels, int[] Codes, int[] LevelOfCode)
{
    /// <summary>Strings are in ordinal order, so that no culture changes a model. Other types have their own.</summary>
    private static readonly Comparer<object> Order = Comparer<object>.Create(
        (one, other) =>
            one is string or not IComparable
                ? string.CompareOrdinal(Labels.TextOf(one), Labels.TextOf(other))
                : Comparer<object>.Default.Compare(one, other)
    );

    public int this[int row] => LevelOfCode[Codes[row]];

    /// <summary>The labels' own levels, with one moved to the front if it is among them.</summary>
    public static Factor Of(Labels labels, string? baseline)
    {
        var codes = Enumerable.Range(0, labels.Count).OrderBy(code => labels.Name(code) != baseline).ThenBy(labels.Value, Order);
        return Of(labels, [.. codes.Select(labels.Name)]);
    }

    /// <summary>The labels among known levels, where one that is not among them has level −1.</summary>
    public static Factor Of(Labels labels, string[] levels) =>
        new(levels, labels.Codes, Indices.Select(labels.Count, code => Array.IndexOf(levels, labels.Name(code))));
}
