namespace EmpiricalLikelihood;

/// <summary>Named columns of equal length, for a model's formula. Immutable, with its own copy of the data.</summary>
/// <remarks>
/// Every numeric type is a number. Strings, enums and Booleans are categories. Null, NaN, <see cref="DBNull"/> and F#'s None are
/// missing, which is an error wherever it is used, unless <see cref="WithoutMissing"/> has left those rows out.
/// </remarks>
public sealed partial class Dataset
{
    internal const string ReadAgain = " Read the source in double precision, as FromDataReader and Parse do.";

    private readonly Entry[] entries;
    private readonly Dictionary<string, int> indices = [];

    /// <summary>Each row's index before any were left out; null if none were.</summary>
    private readonly int[]? places;

    /// <summary>A column that had no value at all, so that no row was kept.</summary>
    private readonly string? emptyColumn;

    private Dataset(Entry[] entries, string argument, int[]? places = null, int omitted = 0, string? emptyColumn = null)
    {
        (this.entries, this.places, Omitted, this.emptyColumn) = (entries, places, omitted, emptyColumn);
        foreach (Entry entry in entries)
        {
            if (indices.ContainsKey(entry.Name))
                throw Failure.Argument(argument, $"{argument} has two columns called {Text.Quote(entry.Name)}.");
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

    /// <summary>What results should say of the rows that were left out.</summary>
    internal string? Remark =>
        Omitted == 0 ? null : $"{Text.Count(Omitted, "row")} with missing values {(Omitted == 1 ? "was" : "were")} left out.";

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
        string[] levels = Indices.Select(labels.Count, labels.Name);
        if (levels.Contains(text))
            return Replace(entry with { Baseline = text }, nameof(name));
        string fault = $"level is {Text.Quote(text)}, which column {Text.Quote(name)} does not hold.";
        throw new ArgumentException(fault + Spelling.Suggest(text, levels), nameof(level));
    }

    /// <summary>The rows that have a value in each of some columns. A formula's results then say how many rows went.</summary>
    /// <param name="columns">The columns' names, or none for all the columns.</param>
    public Dataset WithoutMissing(params string[] columns)
    {
        Entry[] chosen = Array.ConvertAll(Guard.Items(columns, nameof(columns)), name => Find(name, nameof(columns)));
        Entry[] gaps = Array.FindAll(chosen.Length == 0 ? entries : chosen, entry => entry.Column.FirstMissing >= 0);
        if (gaps.Length == 0)
            return this;

        int[] kept = Indices.Where(RowCount, row => !Array.Exists(gaps, gap => gap.Column.IsMissing(row)));
        Entry? empty = Array.Find(gaps, gap => Enumerable.Range(0, RowCount).All(gap.Column.IsMissing));
        return Take(kept, Omitted + RowCount - kept.Length, empty?.Name);
    }

    /// <summary>Some of the rows, in their order.</summary>
    /// <param name="keep">For each row, whether it stays.</param>
    public Dataset Where(IEnumerable<bool> keep)
    {
        bool[] flags = InputReader.OneARow(keep, nameof(keep), RowCount, "the dataset", "value");
        return Take(Indices.Where(RowCount, row => flags[row]), Omitted);
    }

    /// <summary>
    /// The same data with each column of text turned into numbers, if every cell is a number or is missing. Spaces round a cell are dropped,
    /// and a blank one is missing. Thousands separators, leading zeros and whole numbers too long for a double leave a column as text.
    /// </summary>
    /// <param name="culture">How the numbers are written; by default, with a decimal point.</param>
    /// <param name="missing">The words for a missing value in every column. By default, NA, N/A, NaN, null and "." are missing among numbers.</param>
    public Dataset Parse(IFormatProvider? culture = null, params string[] missing)
    {
        string[] words = Array.ConvertAll(Guard.Items(missing, nameof(missing)), word => word.Trim());
        culture ??= System.Globalization.CultureInfo.InvariantCulture;
        return new(Array.ConvertAll(entries, Parsed), nameof(missing), places, Omitted);

        Entry Parsed(Entry entry) =>
            entry.Column is ObjectColumn { Texts: { } texts }
                ? new(entry.Name, TextNumbers.Parse(texts, culture, words), entry.Baseline?.Trim())
                : entry;
    }

    /// <summary>A copy of a column of numbers, or of Booleans as 0 and 1.</summary>
    /// <param name="name">The column's name.</param>
    public double[] Numbers(string name) => [.. Numbers(name, nameof(name))];

    /// <summary>A column's values as text, the same in every culture, such as for <see cref="Likelihood.ClusteredBy{T}"/>.</summary>
    /// <param name="name">The column's name.</param>
    public string[] Labels(string name)
    {
        Labels labels = Categories(name, nameof(name));
        string[] texts = Indices.Select(labels.Count, labels.Name);
        return Array.ConvertAll(labels.Codes, code => texts[code]);
    }

    /// <inheritdoc/>
    public override string ToString() =>
        Text.Printable($"Dataset of {Text.Count(RowCount, "row")}: {string.Join(", ", ColumnNames)}");

    internal bool Has(string name) => indices.ContainsKey(name);

    internal ColumnKind KindOf(string name) => entries[indices[name]].Column.Kind;

    internal string ContentsOf(string name) => entries[indices[name]].Column.Contents;

    internal string? BaselineOf(string name) => entries[indices[name]].Baseline;

    /// <summary>The column's own array.</summary>
    internal double[] Numbers(string name, string argument) =>
        Find(name, argument).Column is var column && (column.Kind is ColumnKind.Number or ColumnKind.Boolean || RowCount == 0)
            ? Complete(name, argument).Numbers()
            : throw Refusal(name, argument, $"holds {column.Contents}, where numbers are needed", advice: AdviceOnText(name));

    internal Labels Categories(string name, string argument)
    {
        Column column = Complete(name, argument);
        const string UseStrings = "Use With to add a column of strings";
        if (column.Kind == ColumnKind.Other)
            throw Refusal(name, argument, $"holds {column.Contents}, which cannot be labels. {UseStrings}");

        Labels labels = column.Categories();
        const string Merged = "holds single-precision numbers of 2^24 or more, so different labels may have become one";
        if (IsSingle(name) && labels.MayHaveMerged)
            throw Refusal(name, argument, Merged, advice: ReadAgain);
        if (column is ObjectColumn { Texts: null } && Indices.Select(labels.Count, labels.Name).Distinct().Count() < labels.Count)
            throw Refusal(name, argument, $"has different values with the same text. {UseStrings}");
        return labels;
    }

    internal bool IsSingle(string name) => entries[indices[name]].Column is NumberColumn { IsSingle: true };

    /// <summary>What to say of text that looks like numbers, with a space before it; otherwise empty.</summary>
    internal string AdviceOnText(string name) =>
        entries[indices[name]].Column is ObjectColumn { Kind: ColumnKind.Category, Texts: { } texts } column
            ? TextNumbers.Advice(
                column.FirstMissing < 0 ? column.Categories() : Data.Labels.Of(Array.ConvertAll(texts, text => text ?? "0"))
            )
            : "";

    /// <summary>The nearest name to one that is no column's. A header that was read as a row leaves nothing but text.</summary>
    internal string Suggest(string name) =>
        Spelling.Suggest(name, ColumnNames)
        + (
            entries.Length > 0 && Array.TrueForAll(entries, entry => entry.Column is ObjectColumn { Texts: not null })
                ? " Every column holds text: if these came from a file, skip any title above its header, check its separator, and call Parse."
                : ""
        );

    /// <summary>Refuses a dataset that has no rows.</summary>
    internal void RequireRows(string argument)
    {
        if (RowCount > 0)
            return;
        string cause = emptyColumn is null
            ? ""
            : $" Column {Text.Quote(emptyColumn)} is missing in every row: name the others in WithoutMissing.";
        throw Failure.Argument(argument, $"{argument} has no rows{(Omitted > 0 ? " that WithoutMissing kept" : "")}.{cause}");
    }

    internal Dataset Take(int[] rows, int omitted, string? emptyColumn = null)
    {
        Entry[] taken = Array.ConvertAll(entries, entry => entry with { Column = entry.Column.Take(rows) });
        return new(taken, nameof(rows), Array.ConvertAll(rows, row => places?[row] ?? row), omitted, emptyColumn);
    }

    /// <summary>The same rows, all with the value that one of them has in a column.</summary>
    internal Dataset Fill(string name, int row) =>
        Replace(new(name, entries[indices[name]].Column.Take([.. Enumerable.Repeat(row, RowCount)])), nameof(name));

    internal Factor AsFactor(string name, string argument)
    {
        string? baseline = BaselineOf(name);
        var factor = Factor.Of(Categories(name, argument), baseline);
        if (baseline is null || factor.Levels[0] == baseline)
            return factor;
        string fault = $"has no row left with its baseline, {Text.Quote(baseline)}";
        throw Refusal(name, argument, fault, advice: " Choose another with WithBaseline.");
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
        if (emptyColumn is not null)
            RequireRows("data");
        int row = column.FirstMissing;
        if (row < 0)
            return column;
        throw Refusal(name, argument, "is missing a value", row, $" WithoutMissing({Text.Quote(name)}) leaves such rows out.");
    }

    private Entry Find(string name, string argument) =>
        indices.TryGetValue(Guard.NotNull(name, argument), out int index)
            ? entries[index]
            : throw Failure.Argument(argument, $"There is no column {Text.Quote(name)}.{Suggest(name)}");

    private Dataset Replace(Entry entry, string argument)
    {
        Entry[] all = Has(entry.Name)
            ? Array.ConvertAll(entries, old => old.Name == entry.Name ? entry : old)
            : [.. entries, entry];
        return new(all, argument, places, Omitted);
    }

    private ArgumentException UnequalLength(Entry entry, string argument)
    {
        string has = entry.Column.Count > RowCount ? "more values" : Text.Count(entry.Column.Count, "value"),
            but = Text.Of($"but {Text.Quote(entries[0].Name)} has {RowCount}."),
            hint = Omitted > 0 ? $" WithoutMissing has left out {Text.Count(Omitted, "row")}." : "";
        return new($"In {argument}, column {Text.Quote(entry.Name)} has {has}, {but}{hint}", argument);
    }

    /// <param name="Name">The column's name.</param>
    /// <param name="Column">Its values.</param>
    /// <param name="Baseline">The text of the level that the caller put first.</param>
    private sealed record Entry(string Name, Column Column, string? Baseline = null);
}
