namespace EmpiricalLikelihood;

/// <summary>Named columns of equal length, for a model's formula. Immutable, with its own copy of the data.</summary>
/// <remarks>
/// Every numeric type is a number. Strings, enums and Booleans are categories. Null, NaN, <see cref="DBNull"/> and F#'s None are
/// missing, which is an error wherever it is used, unless <see cref="WithoutMissing"/> has left those rows out.
/// </remarks>
public sealed partial class Dataset
{
    private readonly Entry[] entries;
    private readonly Dictionary<string, int> indices = [];

    /// <summary>Each row's index before any were left out; null if none were.</summary>
    private readonly int[]? places;

    private Dataset(Entry[] entries, string argument, int[]? places = null, int omitted = 0)
    {
        (this.entries, this.places, Omitted) = (entries, places, omitted);
        foreach (Entry entry in entries)
        {
            if (indices.ContainsKey(entry.Name))
                throw new ArgumentException($"{argument} has two columns called {Text.Quote(entry.Name)}.", argument);
            if (entry.Column.Count != RowCount)
                throw UnequalLength(entry, argument);
            indices.Add(entry.Name, indices.Count);
        }
        ColumnNames = Array.AsReadOnly(Array.ConvertAll(entries, entry => entry.Name));
    }

    /// <summary>The columns' names, in order.</summary>
    public IReadOnlyList<string> ColumnNames { get; }

    /// <summary>The number of rows.</summary>
    public int RowCount => entries.Length == 0 ? 0 : entries[0].Column.Count;

    /// <summary>How many rows were left out for their missing values.</summary>
    internal int Omitted { get; }

    /// <summary>The same data with a column more, or with other values for a column that it has.</summary>
    /// <param name="name">The column's name.</param>
    /// <param name="values">One value for each row that the dataset has now.</param>
    public Dataset With(string name, System.Collections.IEnumerable values)
    {
        CheckName(Guard.NotNull(name, nameof(name)), nameof(name));
        Entry entry = Read(name, Guard.NotNull(values, nameof(values)), nameof(values), entries.FirstOrDefault());
        if (entries.Length > 0 && entry.Column.Count != RowCount)
            throw UnequalLength(entry, nameof(values));
        return Replace(entry, nameof(values));
    }

    /// <summary>The same data with another baseline for a category, against which a model measures its other levels.</summary>
    /// <param name="name">The column's name.</param>
    /// <param name="level">One of its values, or that value's text.</param>
    public Dataset WithBaseline(string name, object level)
    {
        Entry entry = Find(name, nameof(name));
        string text = Data.Labels.TextOf(Guard.NotNull(level, nameof(level)));
        Labels labels = WithoutMissing(name).Categories(name, nameof(name));
        string[] levels = [.. Enumerable.Range(0, labels.Count).Select(labels.Name)];
        return levels.Contains(text)
            ? Replace(entry with { Baseline = text }, nameof(name))
            : throw new ArgumentException(
                $"level is {Text.Quote(text)}, which column {Text.Quote(name)} does not hold.{Spelling.Suggest(text, levels)}",
                nameof(level)
            );
    }

    /// <summary>The rows that have a value in each of some columns. A formula's results then say how many rows went.</summary>
    /// <param name="columns">The columns' names, or none for all the columns.</param>
    public Dataset WithoutMissing(params string[] columns)
    {
        Entry[] chosen = Array.ConvertAll(Guard.Items(columns, nameof(columns)), name => Find(name, nameof(columns)));
        Column[] gaps =
        [
            .. (chosen.Length == 0 ? entries : chosen).Select(entry => entry.Column).Where(column => column.FirstMissing >= 0),
        ];
        if (gaps.Length == 0)
            return this;
        int[] kept = [.. Enumerable.Range(0, RowCount).Where(row => !Array.Exists(gaps, column => column.IsMissing(row)))];
        return new(
            Array.ConvertAll(entries, entry => entry with { Column = entry.Column.Take(kept) }),
            nameof(columns),
            Array.ConvertAll(kept, row => places?[row] ?? row),
            Omitted + RowCount - kept.Length
        );
    }

    /// <summary>A copy of a column of numbers, or of Booleans as 0 and 1.</summary>
    /// <param name="name">The column's name.</param>
    public double[] Numbers(string name) => [.. Numbers(name, nameof(name))];

    /// <summary>A column's values as text, the same in every culture, such as for <see cref="Likelihood.ClusteredBy{T}"/>.</summary>
    /// <param name="name">The column's name.</param>
    public string[] Labels(string name)
    {
        Labels labels = Categories(name, nameof(name));
        string[] texts = [.. Enumerable.Range(0, labels.Count).Select(labels.Name)];
        return texts.Distinct().Count() == texts.Length
            ? Array.ConvertAll(labels.Codes, code => texts[code])
            : throw Refusal(
                name,
                nameof(name),
                "has different values with the same text",
                advice: " Use With to add a column of strings."
            );
    }

    /// <inheritdoc/>
    public override string ToString() =>
        Text.Printable($"Dataset of {Text.Count(RowCount, "row")}: {string.Join(", ", ColumnNames)}");

    internal bool Has(string name) => indices.ContainsKey(name);

    internal ColumnKind KindOf(string name) => entries[indices[name]].Column.Kind;

    internal string? BaselineOf(string name) => entries[indices[name]].Baseline;

    /// <summary>The column's own array.</summary>
    internal double[] Numbers(string name, string argument) =>
        Complete(name, argument) is var column && (column.Kind is ColumnKind.Number or ColumnKind.Boolean || RowCount == 0)
            ? column.Numbers()
            : throw Refusal(name, argument, $"holds {column.Contents}, where numbers are needed");

    internal Labels Categories(string name, string argument) =>
        Complete(name, argument) is var column && column.Kind != ColumnKind.Other
            ? column.Categories()
            : throw Refusal(
                name,
                argument,
                $"holds {column.Contents}, which cannot be labels. Use With to add a column of strings"
            );

    internal Factor AsFactor(string name, string argument)
    {
        string? baseline = BaselineOf(name);
        var factor = Factor.Of(Categories(name, argument), baseline);
        return baseline is null || factor.Levels[0] == baseline
            ? factor
            : throw Refusal(
                name,
                argument,
                $"has no row left with its baseline, {Text.Quote(baseline)}",
                advice: " Choose another with WithBaseline."
            );
    }

    /// <summary>An error about a column, or about one of its rows.</summary>
    internal ArgumentException Refusal(string name, string argument, string fault, int? row = null, string advice = "")
    {
        string place =
            row is not { } index ? ""
            : places is null || places[index] == index ? Text.Of($" at row {index} (counted from 0)")
            : Text.Of($" at row {index} (counted from 0; row {places[index]} before rows were left out)");
        return new($"Column {Text.Quote(name)} {fault}{place}.{advice}", argument);
    }

    private Column Complete(string name, string argument)
    {
        Column column = Find(name, argument).Column;
        return column.FirstMissing is var row and >= 0
            ? throw Refusal(
                name,
                argument,
                "is missing a value",
                row,
                $" WithoutMissing({Text.Quote(name)}) leaves such rows out."
            )
            : column;
    }

    private Entry Find(string name, string argument) =>
        indices.TryGetValue(Guard.NotNull(name, argument), out int index)
            ? entries[index]
            : throw new ArgumentException(
                $"There is no column {Text.Quote(name)}.{Spelling.Suggest(name, ColumnNames)}",
                argument
            );

    private Dataset Replace(Entry entry, string argument) =>
        new(
            Has(entry.Name) ? Array.ConvertAll(entries, old => old.Name == entry.Name ? entry : old) : [.. entries, entry],
            argument,
            places,
            Omitted
        );

    private ArgumentException UnequalLength(Entry entry, string argument) =>
        new(
            Text.Of(
                $"In {argument}, column {Text.Quote(entry.Name)} has {(entry.Column.Count > RowCount ? "more values" : Text.Count(entry.Column.Count, "value"))}, but {Text.Quote(entries[0].Name)} has {RowCount}."
            ) + (Omitted > 0 ? $" WithoutMissing has left out {Text.Count(Omitted, "row")}." : ""),
            argument
        );

    /// <param name="Name">The column's name.</param>
    /// <param name="Column">Its values.</param>
    /// <param name="Baseline">The text of the level that the caller put first.</param>
    private sealed record Entry(string Name, Column Column, string? Baseline = null);
}
