using System.Globalization;
using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Data;

/// <summary>One label a row, as codes from 0 in order of first appearance.</summary>
internal sealed class Labels
{
    private readonly Func<int, object> label;

    private Labels(int[] codes, int count, Func<int, object> label) => (Codes, Count, this.label) = (codes, count, label);

    public int[] Codes { get; }

    /// <summary>The number of different labels.</summary>
    public int Count { get; }

    /// <summary>Reads no further than one label beyond the rows.</summary>
    /// <param name="labels">The caller's labels.</param>
    /// <param name="name">Their argument's name.</param>
    /// <param name="rows">How many there must be.</param>
    /// <param name="rowsName">What has that many rows.</param>
    public static Labels Read<T>(IEnumerable<T> labels, string name, int rows, string rowsName)
    {
        var (codes, different, known) = (new int[rows], new List<T>(), new Dictionary<Key<T>, int>());
        int row = 0;
        foreach (T label in Guard.NotNull(labels, name))
        {
            if (row == rows)
                throw new ArgumentException(Text.Of($"{name} has more labels than the {rows} rows of {rowsName}."), name);
            if (label is null or double.NaN or float.NaN or DBNull)
            {
                throw new ArgumentException(
                    Text.Of($"{name} is {(label is double or float ? "NaN" : "null")} at row {row} (counted from 0)."),
                    name
                );
            }

            // Labels often come in runs, which need no hashing.
            if (row > 0 && EqualityComparer<T>.Default.Equals(label, different[codes[row - 1]]))
            {
                codes[row] = codes[row - 1];
            }
            else if (!known.TryGetValue(new(label), out codes[row]))
            {
                known.Add(new(label), codes[row] = different.Count);
                different.Add(label);
            }
            row++;
        }
        return row == rows
            ? new(codes, different.Count, code => different[code]!)
            : throw new ArgumentException(
                Text.Of($"{name} has {Text.Count(row, "label")}, but {rowsName} has {Text.Count(rows, "row")}."),
                name
            );
    }

    /// <summary>A label as text, the same in every culture.</summary>
    public string Name(int code) => Convert.ToString(label(code), CultureInfo.InvariantCulture) ?? "";

    /// <summary>The labels of some rows, coded afresh.</summary>
    public Labels Take(int[] rows)
    {
        var (ranks, kept) = (new int[Count], new List<int>());
        int[] codes = Array.ConvertAll(rows, row =>
        {
            if (ranks[Codes[row]] == 0)
            {
                kept.Add(Codes[row]);
                ranks[Codes[row]] = kept.Count;
            }
            return ranks[Codes[row]] - 1;
        });
        return new(codes, kept.Count, code => label(kept[code]));
    }

    /// <summary>The rows that have each label.</summary>
    public int[][] Members() => [.. Enumerable.Range(0, Codes.Length).GroupBy(row => Codes[row]).Select(rows => rows.ToArray())];

    /// <summary>How many rows have each label.</summary>
    public int[] Sizes()
    {
        var sizes = new int[Count];
        foreach (int code in Codes)
            sizes[code]++;
        return sizes;
    }

    /// <summary>The rows of each label, in their order.</summary>
    public WeightedRows[] Split(WeightedRows rows)
    {
        WeightedRows[] parts = Array.ConvertAll(Sizes(), size => new WeightedRows(size, rows.Dimension));
        var next = new int[Count];
        for (int i = 0; i < rows.Count; next[Codes[i++]]++)
        {
            for (int j = 0; j < rows.Dimension; j++)
                parts[Codes[i]][next[Codes[i]], j] = rows[i, j];
        }
        return parts;
    }

    /// <summary>Lets a label of a nullable type be a dictionary's key.</summary>
    private readonly record struct Key<T>(T Label);
}
