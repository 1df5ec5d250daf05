using System.Globalization;

namespace EmpiricalLikelihood.Data;

/// <summary>One label a row, as codes from 0 in order of first appearance.</summary>
/// <param name="codes">Each row's code.</param>
/// <param name="count">How many there are.</param>
/// <param name="label">Gives a code's label.</param>
/// <param name="sizes">How many rows have each, if that is known.</param>
internal sealed class Labels(int[] codes, int count, Func<int, object> label, double[]? sizes = null)
{
    public int[] Codes { get; } = codes;

    /// <summary>The number of different labels.</summary>
    public int Count { get; } = count;

    /// <summary>Whether they are single-precision numbers so large that rounding may have made two of them one.</summary>
    public bool MayHaveMerged =>
        Count > 0
        && label(0) is float
        && Enumerable.Range(0, Count).Any(code => Math.Abs((float)label(code)) >= Cell.LeastRoundedSingle);

    /// <summary>Codes a caller's labels, one for each of the rows that <paramref name="rowsName"/> has.</summary>
    public static Labels Read<T>(IEnumerable<T> labels, string name, int rows, string rowsName)
    {
        T[] array = InputReader.OneARow(labels, name, rows, rowsName, "label");
        return IntegerLabels.Of(array) ?? Hashed(array, name);
    }

    /// <summary>Labels of which none is missing.</summary>
    public static Labels Of<T>(T[] labels) => Read(labels, nameof(labels), labels.Length, nameof(labels));

    /// <summary>A label as text, which for numbers and dates has all their digits, and is the same in every culture.</summary>
    public static string TextOf(object label) =>
        (label as IFormattable)?.ToString(FormatOf(label), CultureInfo.InvariantCulture) ?? label.ToString() ?? "";

    public object Value(int code) => label(code);

    public string Name(int code) => TextOf(label(code));

    /// <summary>Notices labels that were likely meant to be one, or to be missing; null if there are none.</summary>
    /// <param name="name">Where they came from.</param>
    public string? Remark(string name)
    {
        if (MayHaveMerged)
            return $"In {name}, the labels are single-precision numbers of 2^24 or more, so different ones may have become one.";

        IEnumerable<string> texts = Enumerable.Range(0, Count > 0 && label(0) is string ? Count : 0).Select(Name);
        if (texts.FirstOrDefault(string.IsNullOrWhiteSpace) is { } blank)
            return $"In {name}, the blank label {Text.Quote(blank)} counts as one like any other. If it means a missing value, use Parse and WithoutMissing.";
        var groups = texts.GroupBy(text => text.Trim().TrimEnd('.'), StringComparer.InvariantCultureIgnoreCase);
        return groups.FirstOrDefault(alike => alike.Count() > 1) is { } same
            ? $"In {name}, {string.Join(" and ", same.Take(2).Select(Text.Quote))} count as different labels, but differ only in case, spaces, a full stop or encoding."
            : null;
    }

    /// <summary>The same codes for other labels.</summary>
    public Labels Map(Func<object, object> relabel) => new(Codes, Count, code => relabel(label(code)));

    /// <summary>The labels of some rows, coded afresh.</summary>
    public Labels Take(int[] rows) => Of(Array.ConvertAll(rows, row => Codes[row])).Map(code => label((int)code));

    /// <summary>The labels of a sample's rows, from those of the rows given. One whose rows all have frequency 0 is left out.</summary>
    public Labels Of(Sample sample) => sample.KeepsAllRows ? this : Take(Indices.Select(sample.Rows.Count, sample.Place));

    /// <summary>The same, but with one label under two of the outer ones taken as two.</summary>
    public Labels Within(Labels outer)
    {
        var owners = new int[Count];
        for (int i = 0; i < Codes.Length; i++)
            owners[Codes[i]] = outer.Codes[i];

        return Enumerable.Range(0, Codes.Length).All(i => owners[Codes[i]] == outer.Codes[i])
            ? this
            : Of([.. Codes.Zip(outer.Codes, (code, other) => (long)other * Count + code)])
                .Map(pair => label((int)((long)pair % Count)));
    }

    /// <summary>The rows that have each label.</summary>
    public int[][] Members() => [.. Enumerable.Range(0, Codes.Length).GroupBy(row => Codes[row]).Select(rows => rows.ToArray())];

    /// <summary>How many rows have each label.</summary>
    public double[] Sizes()
    {
        if (sizes is not null)
            return sizes;
        var counts = new double[Count];
        foreach (int code in Codes)
            counts[code]++;
        return sizes = counts;
    }

    /// <summary>The rows of each label, in their order.</summary>
    public WeightedRows[] Split(WeightedRows rows)
    {
        WeightedRows[] parts = Array.ConvertAll(Sizes(), size => new WeightedRows((int)size, rows.Dimension));
        var next = new int[Count];
        for (int i = 0; i < rows.Count; next[Codes[i++]]++)
        {
            for (int j = 0; j < rows.Dimension; j++)
                parts[Codes[i]][next[Codes[i]], j] = rows[i, j];
        }
        return parts;
    }

    private static string? FormatOf(object label) =>
        label is double or float ? "R"
        : label is decimal ? "G29"
        : label is DateTime or DateTimeOffset || label.GetType().FullName is "System.DateOnly" or "System.TimeOnly" ? "O"
        : null;

    private static Labels Hashed<T>(T[] labels, string name)
    {
        var (codes, different) = (Buffers.ToFill<int>(labels.Length), new List<T>());
#pragma warning disable CS8714 // A null label is refused before it is a key.
        var known = new Dictionary<T, int>();
#pragma warning restore CS8714
        for (int row = 0; row < labels.Length; row++)
        {
            T label = labels[row];
            if (label is not null && known.TryGetValue(label, out codes[row]))
                continue;
            if (label is Array || Cell.Unwrap(label) is null)
                throw Unfit(label, name, row);
            known.Add(label, codes[row] = different.Count);
            different.Add(label);
        }
        return new(codes, different.Count, code => different[code]!);
    }

    /// <summary>The error for a value that cannot be a label.</summary>
    private static ArgumentException Unfit(object? label, string name, int row) =>
        label is Array
            ? Failure.Argument(name, $"{name} has arrays, which are equal only to themselves. Use tuples or strings as labels.")
            : Failure.Argument(name, $"{name} is {(label is double or float ? "NaN" : "null")} at row {row} (counted from 0).");
}
