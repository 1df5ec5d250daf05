using MathNet.Numerics.LinearAlgebra;

namespace EmpiricalLikelihood.Data;

/// <summary>Copies a caller's data, in any of its forms, into a table that is not empty, finite and within the limits.</summary>
internal static class InputReader
{
    public static WeightedRows Read(double[] values, string name) =>
        Read(new ReadOnlySpan<double>(Guard.NotNull(values, name)), name);

    public static WeightedRows Read(ReadOnlySpan<double> values, string name)
    {
        WeightedRows table = Create(values.Length, 1, name);
        table.SetRows(values);
        return CheckFinite(table, name);
    }

    public static WeightedRows Read(IEnumerable<double> values, string name) =>
        Read(Guard.NotNull(values, name) as double[] ?? Limited(values, _ => 1, name).ToArray(), name);

    /// <param name="rows">The caller's rows.</param>
    /// <param name="name">Their argument's name.</param>
    /// <param name="spare">How many more columns to leave room for, which spares <see cref="Join"/> a copy.</param>
    public static WeightedRows Read(IEnumerable<double[]> rows, string name, int spare = 0)
    {
        int d = -1;
        WeightedRows table;
        if (Guard.NotNull(rows, name) is double[][] list)
        {
            table = Create(list.Length, list.Length == 0 ? 0 : Checked(list[0], 0).Length, name, spare);
            for (int i = 0; i < list.Length; i++)
                table.SetRow(i, Checked(list[i], i));
        }
        else
        {
            // The values alone are kept, since short rows would take five times the room.
            double[] values = Limited(rows, row => row?.Length ?? 1, name).SelectMany(Checked).ToArray();
            table = Create(d > 0 ? values.Length / d : 0, d, name, spare);
            table.SetRows(values);
        }

        return CheckFinite(table, name);

        double[] Checked(double[]? row, int i) =>
            row is null ? throw Failure.Argument(name, $"{name} has null at row {i}.")
            : row.Length != (d = i == 0 ? row.Length : d)
                ? throw Failure.Argument(name, $"{name} has length {row.Length} at row {i}, but length {d} at row 0.")
            : d > 0 ? row
            : throw Failure.Argument(name, $"{name} is empty at row 0.");
    }

    public static unsafe WeightedRows Read(double[,] rows, string name, int spare = 0)
    {
        WeightedRows table = Create(Guard.NotNull(rows, name).GetLength(0), rows.GetLength(1), name, spare);
        fixed (double* values = &rows[rows.GetLowerBound(0), rows.GetLowerBound(1)])
            table.SetRows(new(values, rows.Length));
        return CheckFinite(table, name);
    }

    public static WeightedRows Read(Matrix<double> rows, string name, int spare = 0)
    {
        WeightedRows table = Create(Guard.NotNull(rows, name).RowCount, rows.ColumnCount, name, spare);
        for (int j = 0; j < table.Dimension; j++)
        {
            for (int i = 0; i < table.Count; i++)
                table[i, j] = rows.At(i, j);
        }
        return CheckFinite(table, name);
    }

    /// <summary>Half of each row less a centre, which cannot overflow. There is no limit on the columns, but the rows' products must fit too.</summary>
    public static double[][] ReadWide(IEnumerable<double[]> rows, string name, double[] centre, string centreName)
    {
        double[][] read = [.. Guard.NotNull(rows, name).Select(Centred)];
        return read.Length > 1
            ? read
            : throw Failure.Argument(name, $"{name} has {Text.Count(read.Length, "row")}, but 2 are needed.");

        double[] Centred(double[]? row, int i)
        {
            long count = Math.Max(i + 1, (rows as IReadOnlyCollection<double[]>)?.Count ?? 0);
            if (count * Math.Max(count, centre.Length) > Guard.MaxValues)
                throw Failure.Argument(name, $"{name} has {count} rows or more. The limit is {Guard.MaxValues} values or pairs.");
            if (Guard.NotNull(row, name).Length != centre.Length)
                throw Failure.Argument(name, $"{name} has length {row.Length} at row {i}, but {centreName} has {centre.Length}.");
            var centred = new double[row.Length];
            for (int j = 0; j < row.Length; j++)
                centred[j] = Doubles.IsFinite(row[j]) ? row[j] / 2 - centre[j] / 2 : throw Guard.NotFinite(row[j], i, j, name);
            return centred;
        }
    }

    /// <summary>One item for each row, in what may be the caller's own array. It reads no further than one item beyond the rows.</summary>
    public static T[] OneARow<T>(IEnumerable<T> items, string name, int rows, string rowsName, string noun)
    {
        T[] array = Guard.NotNull(items, name) switch
        {
            T[] own => own,
            ICollection<T> all when all.Count == rows => all.ToArray(),
            _ => [.. items.Take(rows + 1)],
        };
        if (array.Length > rows)
            throw Failure.Argument(name, $"{name} has more {noun}s than the {rows} rows of {rowsName}.");
        string hint = items is string ? " A string is read as its characters: for a dataset's column, pass its Labels." : "";
        string wanted = $"{rowsName} has {Text.Count(rows, "row")}";
        return array.Length == rows
            ? array
            : throw Failure.Argument(name, $"{name} has {Text.Count(array.Length, noun)}, but {wanted}.{hint}");
    }

    public static WeightedRows CheckFinite(WeightedRows table, string name) =>
        FirstNotFinite(table) is var (row, column) ? throw Guard.NotFinite(table[row, column], row, column, name) : table;

    public static (int Row, int Column)? FirstNotFinite(WeightedRows table)
    {
        // A finite sum clears a whole column at once, which makes construction 1.5× as fast at 1,000,000 × 1.
        bool suspect = false;
        for (int j = 0; j < table.Dimension; j++)
            suspect |= !Doubles.IsFinite(Kernels.Widest.Sum(table[j]));
        for (int i = 0; suspect && i < table.Count; i++)
        {
            for (int j = 0; j < table.Dimension; j++)
            {
                if (!Doubles.IsFinite(table[i, j]))
                    return (i, j);
            }
        }
        return null;
    }

    /// <summary>Puts two tables side by side, in the left one's storage if that has room.</summary>
    public static WeightedRows Join(WeightedRows left, string leftName, WeightedRows right, string rightName)
    {
        CheckRows(left.Count, leftName, right.Count, rightName);
        var table = new WeightedRows();
        table.Reshape(left.Count, left.Dimension + right.Dimension, left.Values);
        for (int j = table.Values == left.Values ? left.Dimension : 0; j < table.Dimension; j++)
            (j < left.Dimension ? left[j] : right[j - left.Dimension]).CopyTo(table[j]);
        return table;
    }

    public static void CheckRows(int count, string name, int otherCount, string otherName)
    {
        if (count == otherCount)
            return;
        string counts = Text.Of($"{name} has {Text.Count(count, "row")} and {otherName} has {otherCount}");
        throw Failure.Argument(otherName, $"{counts}, so row {Math.Min(count, otherCount)} is missing from one.");
    }

    private static WeightedRows Create(int count, int dimension, string name, int spare = 0)
    {
        if (count == 0 || dimension == 0)
            throw new ArgumentException(count == 0 ? $"{name} is empty." : $"{name} is empty at row 0.", name);
        Guard.Size(count, dimension, name);
        var table = new WeightedRows(count, dimension + spare);
        return table.View(table, dimension);
    }

    /// <summary>The same items, which stop with an error as soon as they are known to be too many.</summary>
    private static IEnumerable<T> Limited<T>(IEnumerable<T> items, Func<T, int> width, string name)
    {
#if NET
        int known = items.TryGetNonEnumeratedCount(out int count) ? count : (items as IReadOnlyCollection<T>)?.Count ?? 0;
#else
        int known = (items as IReadOnlyCollection<T>)?.Count ?? (items as ICollection<T>)?.Count ?? 0;
#endif
        string? opening = known > 0 ? null : $"{name} has at least";
        return items.Select(
            (item, row) =>
            {
                Guard.Size(Math.Max(known, row + 1), Math.Max(1, width(item)), name, opening);
                return item;
            }
        );
    }
}
