namespace EmpiricalLikelihood.Simulation;

/// <summary>One method's counts at one level. All are integers, so tallies add to the same bits in any order.</summary>
internal sealed class Tally
{
    /// <summary>Lengths share a bin if they differ only in these last bits of the 52: by less than 0.025%.</summary>
    private const int LowBits = 40;

    /// <summary>For each bin, how many lengths it has and the sum of their last bits.</summary>
    private readonly Dictionary<int, (long Count, decimal Low)> bins = [];

    public long Covered { get; set; }

    public long Undefined { get; set; }

    public long Unbounded { get; private set; }

    public static Tally[] Sum(Tally[] left, Tally[] right) => [.. left.Zip(right, (a, b) => new Tally().Absorb(a).Absorb(b))];

    public void AddLength(double length)
    {
        long bits = BitConverter.DoubleToInt64Bits(Math.Abs(length));
        if (double.IsInfinity(length))
            Unbounded++;
        else
            AddToBin((int)(bits >> LowBits), 1, bits & ((1L << LowBits) - 1));
    }

    /// <summary>The mean of the finite lengths and the median of all; NaN where there are none.</summary>
    public (double Mean, double Median) Lengths()
    {
        var sorted = bins.OrderBy(bin => bin.Key).Select(bin => (bin.Value.Count, Mean: Mean(bin.Key, bin.Value))).ToArray();
        long bounded = sorted.Sum(bin => bin.Count),
            all = bounded + Unbounded;
        return (
            bounded == 0 ? double.NaN : sorted.Sum(bin => (double)bin.Count / bounded * bin.Mean),
            all == 0 ? double.NaN : (AtRank((all - 1) / 2) + AtRank(all / 2)) / 2
        );

        static double Mean(int key, (long Count, decimal Low) bin) =>
            BitConverter.Int64BitsToDouble(((long)key << LowBits) + (long)(bin.Low / bin.Count));

        double AtRank(long rank)
        {
            foreach (var (count, mean) in sorted)
            {
                if ((rank -= count) < 0)
                    return mean;
            }
            return double.PositiveInfinity;
        }
    }

    private Tally Absorb(Tally other)
    {
        (Covered, Undefined, Unbounded) = (Covered + other.Covered, Undefined + other.Undefined, Unbounded + other.Unbounded);
        foreach (var bin in other.bins)
            AddToBin(bin.Key, bin.Value.Count, bin.Value.Low);
        return this;
    }

    private void AddToBin(int key, long count, decimal low)
    {
        bins.TryGetValue(key, out var bin);
        bins[key] = (bin.Count + count, bin.Low + low);
    }
}
