namespace EmpiricalLikelihood.Data;

/// <summary>Collects one field of a data reader. Numbers are kept unboxed until a value comes that is none, as it can in SQLite.</summary>
internal sealed class FieldReader
{
    /// <summary>Numbers are kept in pieces, since a list that doubles would need three times their room.</summary>
    private const int ChunkRows = 4096;

    /// <summary>How many doubles a boxed value or a string takes the room of, besides its characters.</summary>
    private const int BoxSize = 4;

    private readonly List<double[]> chunks = [];
    private List<object?>? cells;
    private object? example;
    private int count;

    /// <summary>Returns the room that the value takes, in doubles.</summary>
    public int Add(object? value)
    {
        if (cells is null && Exact(value) is { } number)
        {
            if (count % ChunkRows == 0)
                chunks.Add(new double[ChunkRows]);
            chunks[^1][count++ % ChunkRows] = number;
            example ??= value is DBNull ? null : value;
            return 1;
        }

        cells ??= [.. Numbers().Select(Box)];
        cells.Add(value);
        return BoxSize + (value is string text ? text.Length / 4 : 0);
    }

    public Column Finish() =>
        cells is null ? new NumberColumn(Numbers(), isSingle: example is float) : ColumnReader.Of([.. cells]);

    /// <summary>Null unless a double holds it, or it is missing.</summary>
    private static double? Exact(object? value) =>
        value switch
        {
            double number => number,
            int number => number,
            null or DBNull => double.NaN,
            long or float or decimal or short or byte when !Cell.MayBeRounded(value) => Cell.Number(value),
            _ => null,
        };

    private object? Box(double number) =>
        example is long && number % 1 == 0 && Math.Abs(number) < Cell.LeastRounded ? (long)number : (object)number;

    private double[] Numbers()
    {
        var numbers = new double[count];
        for (int k = 0; k < chunks.Count; k++)
            Array.Copy(chunks[k], 0, numbers, k * ChunkRows, Math.Min(ChunkRows, count - k * ChunkRows));
        return numbers;
    }
}
