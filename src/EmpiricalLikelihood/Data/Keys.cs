using System.Runtime.InteropServices;

namespace EmpiricalLikelihood.Data;

/// <summary>What a <see cref="LabelTable"/> needs of some rows' labels, any of which may be null. A struct, so that calls are inlined.</summary>
internal interface IKeys
{
    int Hash(int row);

    bool HasCode(int row, int code);

    /// <summary>Gives a row's label the next code.</summary>
    void Add(int row);
}

/// <summary>Labels of any type, with its own equality.</summary>
internal readonly record struct Keys<T>(T[] Rows, List<T> Different) : IKeys
{
    public int Hash(int row) => Hashes.Finish(Rows[row] is { } label ? (uint)label.GetHashCode() : 0);

    public bool HasCode(int row, int code) => EqualityComparer<T>.Default.Equals(Rows[row], Different[code]);

    public void Add(int row) => Different.Add(Rows[row]);
}

/// <summary>Strings, hashed four characters at a time, which is several times as fast as their own hash.</summary>
internal readonly record struct TextKeys(string?[] Rows, List<string?> Different) : IKeys
{
    private const int Word = sizeof(ulong) / sizeof(char);

    public int Hash(int row)
    {
        ReadOnlySpan<char> text = Rows[row].AsSpan();
        ulong hash = (ulong)text.Length;
        if (text.Length < Word)
        {
            foreach (char character in text)
                hash = (hash << 16) + character;
            return Hashes.Finish(hash);
        }

        // The last word may overlap the one before.
        foreach (ulong word in MemoryMarshal.Cast<char, ulong>(text.Slice(0, text.Length - 1)))
            hash = Hashes.Mix(hash ^ word);
        return Hashes.Finish(hash ^ MemoryMarshal.Cast<char, ulong>(text.Slice(text.Length - Word))[0]);
    }

    public bool HasCode(int row, int code) => Rows[row] == Different[code];

    public void Add(int row) => Different.Add(Rows[row]);
}

/// <summary>Multiplicative hashing.</summary>
internal static class Hashes
{
    /// <summary>2⁶⁴ over the golden ratio, whose multiples spread any bits over the high ones.</summary>
    private const ulong Scatter = 0x9E3779B97F4A7C15;

    /// <summary>Differs between processes, so that no fixed labels always collide. The codes do not depend on it.</summary>
    private static readonly ulong Seed = (ulong)nameof(Seed).GetHashCode() * Scatter;

    public static ulong Mix(ulong bits) => (bits ^ (bits >> 32) ^ Seed) * Scatter;

    public static int Finish(ulong bits) => (int)(Mix(Mix(bits)) >> 32);
}
