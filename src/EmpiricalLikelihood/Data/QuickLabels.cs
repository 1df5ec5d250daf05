using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Data;

/// <summary>Faster ways to code arrays of the commonest labels. They give the same codes as hashing does.</summary>
internal static class QuickLabels
{
    /// <summary>A table with this many entries a row is no larger than two columns of data.</summary>
    private const int MaxSpanARow = 2;

    /// <summary>Null if none suits the labels, of which there is at least one.</summary>
    public static Labels? Of<T>(T[] labels) =>
        typeof(T) == typeof(int) ? OfSortedNumbers((int[])(object)labels) ?? OfCloseNumbers((int[])(object)labels)
        : labels is string[] texts ? OfTexts(texts)
        : null;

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

        var (codes, ends) = (Buffers.ToFill(numbers.Length), new int[count]);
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

    /// <summary>A few categories are told apart by their lengths and ends, which spares hashing each row. Null if a label is null.</summary>
    private static Labels? OfTexts(string?[] texts)
    {
        var (codes, different, known) = (new int[texts.Length], new List<string>(), new Dictionary<string, int>());
        var recent = new (string? Text, int Code)[byte.MaxValue + 1];
        for (int row = 0; row < codes.Length; row++)
        {
            if (texts[row] is not { } text)
                return null;
            ref (string? Text, int Code) last = ref recent[
                text.Length == 0 ? 0 : (byte)(31 * (31 * text.Length + text[0]) + text[^1])
            ];
            if (text != last.Text && !known.TryGetValue(last.Text = text, out last.Code))
            {
                known.Add(text, last.Code = different.Count);
                different.Add(text);
            }
            codes[row] = last.Code;
        }
        return new(codes, different.Count, code => different[code]);
    }

    /// <summary>Numbers that span no more than a few times their count index a table, which is six times as fast as hashing.</summary>
    private static Labels? OfCloseNumbers(int[] numbers)
    {
        int least = numbers.Min();
        long span = (long)numbers.Max() - least + 1;
        if (span > (long)MaxSpanARow * numbers.Length)
            return null;

        var (table, codes, count) = (new (int Code, int Size)[span], Buffers.ToFill(numbers.Length), 0);
        for (int row = 0; row < numbers.Length; row++)
        {
            ref (int Code, int Size) entry = ref table[numbers[row] - least];
            if (entry.Size++ == 0)
                entry.Code = count++;
            codes[row] = entry.Code;
        }

        var (different, sizes) = (Buffers.ToFill(count), new double[count]);
        for (int k = 0; k < table.Length; k++)
        {
            if (table[k].Size > 0)
                (different[table[k].Code], sizes[table[k].Code]) = (least + k, table[k].Size);
        }
        return new(codes, count, code => different[code], sizes);
    }
}
