using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Data;

/// <summary>Ways to code sorted or close integers without hashing. They give the same codes as hashing does.</summary>
internal static class IntegerLabels
{
    /// <summary>A table with this many entries a row is no larger than two columns of data.</summary>
    private const int MaxSpanARow = 2;

    /// <summary>Null if none suits the labels, of which there is at least one.</summary>
    public static Labels? Of(int[] labels) => OfSortedNumbers(labels) ?? OfCloseNumbers(labels);

    /// <summary>Where a run ends cannot be predicted, so this takes no branch on it.</summary>
    private static Labels? OfSortedNumbers(int[] numbers)
    {
        int count = 1;
        int before = numbers[0];
        foreach (int number in numbers)
        {
            if (number < before)
                return null;
            (count, before) = (count + (number != before ? 1 : 0), number);
        }

        var (codes, ends) = (Buffers.ToFill<int>(numbers.Length), new int[count]);
        for (int row = 0, code = 0, last = numbers[0]; row < numbers.Length; row++)
        {
            (code, last) = (code + (numbers[row] != last ? 1 : 0), numbers[row]);
            (codes[row], ends[code]) = (code, row + 1);
        }

        var (different, sizes) = (new int[count], new double[count]);
        for (int code = 0, start = 0; code < count; start = ends[code++])
            (different[code], sizes[code]) = (numbers[start], ends[code] - start);
        return new(codes, count, code => different[code], sizes);
    }

    /// <summary>Numbers that span no more than a few times their count index a table.</summary>
    private static Labels? OfCloseNumbers(int[] numbers)
    {
        int least = numbers.Min();
        long span = (long)numbers.Max() - least + 1;
        if (span > (long)MaxSpanARow * numbers.Length)
            return null;

        var (table, codes, count) = (new (int Code, int Size)[span], Buffers.ToFill<int>(numbers.Length), 0);
        for (int row = 0; row < numbers.Length; row++)
        {
            ref (int Code, int Size) entry = ref table[numbers[row] - least];
            if (entry.Size++ == 0)
                entry.Code = count++;
            codes[row] = entry.Code;
        }

        var (different, sizes) = (Buffers.ToFill<int>(count), new double[count]);
        for (int k = 0; k < table.Length; k++)
        {
            if (table[k].Size > 0)
                (different[table[k].Code], sizes[table[k].Code]) = (least + k, table[k].Size);
        }
        return new(codes, count, code => different[code], sizes);
    }
}
