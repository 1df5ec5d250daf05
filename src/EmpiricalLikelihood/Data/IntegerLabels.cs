namespace EmpiricalLikelihood.Data;

/// <summary>Ways to code sorted or close integers without hashing. They give the same codes as hashing does.</summary>
internal static class IntegerLabels
{
    /// <summary>A table with this many entries a row is no larger than two columns of data.</summary>
    private const int MaxSpanARow = 2;

    /// <summary>Null if none suits the labels.</summary>
    public static Labels? Of<T>(T[] labels) =>
        (typeof(T) == typeof(int) || typeof(T) == typeof(long)) && labels.Length > 0
            ? OfSortedNumbers(labels) ?? OfCloseNumbers(labels)
            : null;

    /// <summary>The compiler removes both the test and the box.</summary>
    private static long Number<T>(T label) => typeof(T) == typeof(int) ? (int)(object)label! : (long)(object)label!;

    private static T Label<T>(long number) => typeof(T) == typeof(int) ? (T)(object)(int)number : (T)(object)number;

    /// <summary>Where a run ends cannot be predicted, so this takes no branch on it.</summary>
    private static Labels? OfSortedNumbers<T>(T[] labels)
    {
        int count = 1;
        long before = Number(labels[0]);
        foreach (T label in labels)
        {
            long number = Number(label);
            if (number < before)
                return null;
            (count, before) = (count + (number != before ? 1 : 0), number);
        }

        var (codes, ends, last) = (Buffers.ToFill<int>(labels.Length), new int[count], Number(labels[0]));
        for (int row = 0, code = 0; row < labels.Length; row++)
        {
            long number = Number(labels[row]);
            (code, last) = (code + (number != last ? 1 : 0), number);
            (codes[row], ends[code]) = (code, row + 1);
        }

        var (different, sizes) = (new T[count], new double[count]);
        for (int code = 0, start = 0; code < count; start = ends[code++])
            (different[code], sizes[code]) = (labels[start], ends[code] - start);
        return new(codes, count, code => different[code]!, sizes);
    }

    /// <summary>Numbers that span no more than a few times their count index a table.</summary>
    private static Labels? OfCloseNumbers<T>(T[] labels)
    {
        long least = Number(labels.Min());
        ulong range = unchecked((ulong)(Number(labels.Max()) - least));
        if (range >= (ulong)MaxSpanARow * (ulong)labels.Length)
            return null;

        var (table, codes, count) = (new (int Code, int Size)[range + 1], Buffers.ToFill<int>(labels.Length), 0);
        for (int row = 0; row < labels.Length; row++)
        {
            ref (int Code, int Size) entry = ref table[Number(labels[row]) - least];
            if (entry.Size++ == 0)
                entry.Code = count++;
            codes[row] = entry.Code;
        }

        var (offsets, sizes) = (Buffers.ToFill<int>(count), new double[count]);
        for (int k = 0; k < table.Length; k++)
        {
            if (table[k].Size > 0)
                (offsets[table[k].Code], sizes[table[k].Code]) = (k, table[k].Size);
        }
        return new(codes, count, code => Label<T>(least + offsets[code])!, sizes);
    }
}
