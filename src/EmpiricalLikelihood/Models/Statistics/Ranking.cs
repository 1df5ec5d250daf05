namespace EmpiricalLikelihood.Models;

/// <summary>Some values in rising order, sorted once. Immutable.</summary>
internal sealed class Ranking
{
    private readonly double[] sorted;
    private readonly int[] order;

    public Ranking(ReadOnlySpan<double> values)
    {
        (sorted, order) = (values.ToArray(), [.. Enumerable.Range(0, values.Length)]);
        Array.Sort(sorted, order);
    }

    public double Least => sorted[0];

    public bool IsConstant => sorted[0] == sorted[^1];

    /// <summary>
    /// For each row, writes half of the masses below its value less half of those above it: its mid-rank, centred. The map is
    /// antisymmetric, so its transpose is its negative. The destination may be the masses.
    /// </summary>
    public void WriteRanks(ReadOnlySpan<double> masses, Span<double> destination)
    {
        using var scratch = ScratchRows.Rent();
        Span<double> inOrder = scratch.Take(order.Length, 1)[0];
        for (int k = 0; k < order.Length; k++)
            inOrder[k] = masses[order[k]];

        double below = -Kernels.Widest.Sum(inOrder) / 2;
        for (int first = 0, end = 0; first < order.Length; first = end)
        {
            double tied = inOrder[end++];
            while (end < order.Length && sorted[end] == sorted[first])
                tied += inOrder[end++];
            for (int k = first; k < end; k++)
                destination[order[k]] = below + tied / 2;
            below += tied;
        }
    }
}
