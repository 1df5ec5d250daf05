using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Data;

/// <summary>
/// Codes labels from 0 in order of first appearance, with a hash table. Once there are many labels, a dictionary waits for memory
/// three times a row. This takes each of those steps for a batch of rows at once, so that their waits overlap.
/// </summary>
internal sealed class LabelTable
{
    /// <summary>Enough rows to hide the waits, and few enough for their labels to stay in the nearest cache.</summary>
    private const int Batch = 512;

    /// <summary>With this many slots a label, most are in the first that is tried.</summary>
    private const int SlotsALabel = 2;

    private readonly int[] hashes = new int[Batch];
    private Slot[] slots = new Slot[SlotsALabel * Batch];
    private int count;

    /// <summary>Each row's code, and each code's label.</summary>
    public static (int[] Codes, IReadOnlyList<T> Different) Code<T>(T[] labels)
    {
        int[] codes = Buffers.ToFill<int>(labels.Length);
        if (labels is string?[] texts)
            return (codes, (IReadOnlyList<T>)new LabelTable().Code(new TextKeys(texts, []), codes).Different);
        return (codes, new LabelTable().Code(new Keys<T>(labels, []), codes).Different);
    }

    private TKeys Code<TKeys>(TKeys keys, int[] codes)
        where TKeys : struct, IKeys
    {
        for (int first = 0; first < codes.Length; first += Batch)
            CodeBatch(keys, first, codes.AsSpan(first, Math.Min(Batch, codes.Length - first)));
        return keys;
    }

    private void CodeBatch<TKeys>(TKeys keys, int first, Span<int> codes)
        where TKeys : struct, IKeys
    {
        for (int i = 0; i < codes.Length; i++)
            hashes[i] = keys.Hash(first + i);
        for (int i = 0; i < codes.Length; i++)
            codes[i] = slots[Next(hashes[i], hashes[i])].Code;
        for (int i = 0; i < codes.Length; i++)
        {
            if (codes[i] < 0 || !keys.HasCode(first + i, codes[i]))
                codes[i] = FindOrAdd(keys, first + i, hashes[i]);
        }
    }

    private int FindOrAdd<TKeys>(TKeys keys, int row, int hash)
        where TKeys : struct, IKeys
    {
        int place = Next(hash, hash);
        for (; slots[place].Code >= 0; place = Next(hash, place + 1))
        {
            if (keys.HasCode(row, slots[place].Code))
                return slots[place].Code;
        }
        keys.Add(row);
        slots[place] = new(hash, ++count);
        if (count > slots.Length / SlotsALabel)
            Grow();
        return count - 1;
    }

    /// <summary>The first slot from a place on that has this hash, or is empty.</summary>
    private int Next(int hash, int place)
    {
        Slot[] table = slots;
        place &= table.Length - 1;
        while (table[place].Hash != hash && table[place].Code >= 0)
            place = (place + 1) & (table.Length - 1);
        return place;
    }

    private void Grow()
    {
        Slot[] old = slots;
        slots = new Slot[2 * old.Length];
        foreach (Slot slot in old)
        {
            if (slot.Code < 0)
                continue;
            int place = Next(slot.Hash, slot.Hash);
            while (slots[place].Code >= 0)
                place = Next(slot.Hash, place + 1);
            slots[place] = slot;
        }
    }

    /// <summary>A label's hash, and its rank from 1, so that a slot of zeros is empty.</summary>
    private readonly record struct Slot(int Hash, int Rank)
    {
        public int Code => Rank - 1;
    }
}
