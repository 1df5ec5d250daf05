using EmpiricalLikelihood.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EmpiricalLikelihood.Data;

/// <summary>Copies a caller's data, in any of its forms, into a cloud that is not empty, finite and within the limits.</summary>
internal static class InputReader
{
    public static WeightedRows Read(double[] values, string name) =>
        Read(new ReadOnlySpan<double>(Guard.NotNull(values, name)), name);

    public static WeightedRows Read(ReadOnlySpan<double> values, string name)
    {
        WeightedRows cloud = Create(values.Length, 1, name);
        cloud.SetRows(values);
        return CheckFinite(cloud, name);
    }

    public static WeightedRows Read(IEnumerable<double> values, string name) =>
        Read(Guard.NotNull(values, name) as double[] ?? Collect(values, _ => 1, name), name);

    public static WeightedRows Read(IEnumerable<double[]> rows, string name)
    {
        double[][] list = Guard.NotNull(rows, name) as double[][] ?? Collect(rows, row => row?.Length ?? 1, name);
        int d = list.Length == 0 ? 0 : list[0]?.Length ?? 1;
        WeightedRows cloud = Create(list.Length, d, name);
        for (int i = 0; i < list.Length; i++)
        {
            double[] row = list[i] ?? throw new ArgumentException(Text.Of($"{name} has null at row {i}."), name);
            if (row.Length != d)
            {
                throw new ArgumentException(
                    Text.Of($"{name} has length {row.Length} at row {i}, but length {d} at row 0."),
                    name
                );
            }

            cloud.SetRow(i, row);
        }
        return CheckFinite(cloud, name);
    }

    public static unsafe WeightedRows Read(double[,] rows, string name)
    {
        WeightedRows cloud = Create(Guard.NotNull(rows, name).GetLength(0), rows.GetLength(1), name);
        fixed (double* values = rows)
            cloud.SetRows(new(values, rows.Length));
        return CheckFinite(cloud, name);
    }

    public static WeightedRows Read(Matrix<double> rows, string name)
    {
        WeightedRows cloud = Create(Guard.NotNull(rows, name).RowCount, rows.ColumnCount, name);
        for (int j = 0; j < cloud.Dimension; j++)
        {
            for (int i = 0; i < cloud.Count; i++)
                cloud[i, j] = rows.At(i, j);
        }
        return CheckFinite(cloud, name);
    }

    public static WeightedRows CheckFinite(WeightedRows cloud, string name)
    {
        if (FirstNotFinite(cloud) is var (row, column))
            throw Guard.NotFinite(cloud[row, column], row, column, name);
        return cloud;
    }

    public static (int Row, int Column)? FirstNotFinite(WeightedRows cloud)
    {
        bool suspect = false;
        for (int j = 0; j < cloud.Dimension; j++)
            suspect |= !Doubles.IsFinite(Kernels.Best.Sum(cloud[j]));
        for (int i = 0; suspect && i < cloud.Count; i++)
        {
            for (int j = 0; j < cloud.Dimension; j++)
            {
                if (!Doubles.IsFinite(cloud[i, j]))
                    return (i, j);
            }
        }
        return null;
    }

    /// <summary>Puts two tables side by side.</summary>
    public static WeightedRows Join(WeightedRows left, string leftName, WeightedRows right, string rightName)
    {
        CheckRows(left.Count, leftName, right.Count, rightName);
        var cloud = new WeightedRows(left.Count, left.Dimension + right.Dimension);
        for (int j = 0; j < cloud.Dimension; j++)
            (j < left.Dimension ? left[j] : right[j - left.Dimension]).CopyTo(cloud[j]);
        return cloud;
    }

    public static void CheckRows(int count, string name, int otherCount, string otherName)
    {
        if (count == otherCount)
            return;
        throw new ArgumentException(
            Text.Of(
                $"{name} has {count} rows and {otherName} has {otherCount}, so row {Math.Min(count, otherCount)} is missing from one."
            ),
            otherName
        );
    }

    private static WeightedRows Create(int count, int dimension, string name)
    {
        if (count == 0 || dimension == 0)
            throw new ArgumentException(Text.Of($"{name} is empty: it has {count} rows of {dimension} columns."), name);
        Guard.Size(count, dimension, name);
        return new(count, dimension);
    }

    /// <summary>Enumerates once, and stops as soon as the size is known to be too large.</summary>
    private static T[] Collect<T>(IEnumerable<T> items, Func<T, int> width, string name)
    {
        int known = (items as IReadOnlyCollection<T>)?.Count ?? (items as ICollection<T>)?.Count ?? 0;
        var list = new List<T>();
        foreach (T item in items)
        {
            Guard.Size(Math.Max(known, list.Count + 1), Math.Max(1, width(item)), name);
            list.Add(item);
        }
        return [.. list];
    }
}
