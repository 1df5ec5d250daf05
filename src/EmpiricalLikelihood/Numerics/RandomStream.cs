using MathNet.Numerics;

namespace EmpiricalLikelihood.Numerics;

/// <summary>
/// One random stream for each seed and index (SplitMix64, after Steele, Lea and Flood, 2014). Math.NET's generators take
/// a 32-bit seed, which a long simulation would repeat, and cost more to start than a small resample takes to solve.
/// </summary>
/// <remarks>Callers get it as a <see cref="Random"/>, whose other members all draw through those overridden here.</remarks>
internal sealed class RandomStream() : Random(0)
{
    private const ulong Increment = 0x9E3779B97F4A7C15;

    private ulong state;

    /// <summary>Hashes a seed and an index together, so that neighbouring seeds share no streams.</summary>
    public static long Key(long seed, long index) => (long)Mix(Mix((ulong)seed + Increment) + (ulong)index * Increment);

    public RandomStream Restart(long seed, long index)
    {
        state = (ulong)Key(seed, index);
        return this;
    }

    /// <summary>Fills a span with independent draws from first, …, first + count − 1.</summary>
    public void NextIndices(int first, int count, Span<int> destination)
    {
        // Half a word an index leaves each probability off by at most count/2³², which no bootstrap can notice.
        ulong current = state,
            range = (ulong)count;
        for (int i = 0; i < destination.Length; i += 2)
        {
            ulong bits = Mix(current += Increment);
            destination[i] = first + (int)((bits >> 32) * range >> 32);
            if (i + 1 < destination.Length)
                destination[i + 1] = first + (int)((uint)bits * range >> 32);
        }
        state = current;
    }

    /// <summary>Fills a span with centred normal values by the polar method: those of Math.NET, which allocates its uniforms.</summary>
    public void NextNormals(double deviation, Span<double> destination)
    {
        // Math.NET takes 4/π uniforms a value beforehand, in pairs, whether or not it needs them all.
        long unused = (long)Math.Ceiling(destination.Length * 4.0 * Constants.InvPi);
        unused += unused % 2;
        for (int i = 0; i < destination.Length; unused -= 2)
        {
            double x = 2 * NextDouble() - 1,
                y = 2 * NextDouble() - 1,
                square = x * x + y * y;
            if (square is 0 or >= 1)
                continue;
            double factor = Math.Sqrt(-2 * Math.Log(square) / square);
            destination[i++] = deviation * (x * factor);
            if (i < destination.Length)
                destination[i++] = deviation * (y * factor);
        }
        state += (ulong)Math.Max(0, unused) * Increment;
    }

    public override double NextDouble() => (long)(Mix(state += Increment) >> 11) * (1.0 / (1L << 53));

    public override int Next() => (int)(NextDouble() * int.MaxValue);

    public override int Next(int maxValue) => Next(0, Guard.AtLeast(maxValue, 0, nameof(maxValue)));

    /// <summary>By rejection, with the values that Math.NET's sources make of the same uniforms.</summary>
    public override int Next(int minValue, int maxValue)
    {
        long range = (long)maxValue - Guard.Between(minValue, int.MinValue, maxValue, nameof(minValue));
        if (range <= 1)
            return minValue;
        if (minValue == 0 && maxValue == int.MaxValue)
            return Next();

        int spareBits = 0;
        while (range << (spareBits + 1) <= 1L << 32)
            spareBits++;
        while (true)
        {
            uint value = (uint)(NextByte() | NextByte() << 8 | NextByte() << 16 | NextByte() << 24) >> spareBits;
            if (value < range)
                return (int)(minValue + value);
        }
    }

    public override void NextBytes(byte[] buffer)
    {
        Guard.NotNull(buffer, nameof(buffer));
        for (int i = 0; i < buffer.Length; i++)
            buffer[i] = NextByte();
    }

    protected override double Sample() => NextDouble();

    private byte NextByte() => (byte)Next();

    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
