namespace EmpiricalLikelihood.Models;

/// <summary>The skewness term of the Bartlett constant, which is most of its cost.</summary>
internal static class ThirdMoments
{
    /// <summary>Σ over r, s and t of (Σ f zᵣzₛzₜ)², by whichever of two sums is shorter. Neither stores an n × n matrix.</summary>
    /// <remarks>With the other sum, the constant takes 50× as long at 10,000 × 10, and 7× at 5,000 × 500.</remarks>
    public static double SumOfSquares(WeightedRows z) =>
        z.Count < z.Dimension * z.Dimension / 2 ? OverPairsOfRows(z) : OverTriplesOfColumns(z);

    /// <summary>Σ over i and j of fᵢ fⱼ (zᵢ·zⱼ)³, in time n²d.</summary>
    private static double OverPairsOfRows(WeightedRows z)
    {
        double[] row = new double[z.Dimension],
            products = new double[Kernels.MaxBlockRows],
            squares = new double[Kernels.MaxBlockRows];
        double sum = 0;
        for (int first = 0; first < z.Count; first += Kernels.MaxBlockRows)
        {
            int rows = Math.Min(Kernels.MaxBlockRows, z.Stride - first);
            Span<double> product = products.AsSpan(0, rows),
                square = squares.AsSpan(0, rows);
            for (int i = first; i < z.Count; i++)
            {
                z.CopyRow(i, row);
                Kernels.Widest.Combine(z.Values.AsSpan(first), z.Stride, row, 0, product);
                Kernels.Widest.Multiply(product, product, square);
                if (z.Weights is not null)
                    Kernels.Widest.Multiply(square, z.Weights.AsSpan(first), square);
                sum += (i < first + rows ? 1 : 2) * z.Weight(i) * Kernels.Widest.Dot(square, product);
            }
        }
        return sum;
    }

    /// <summary>Each r ≥ s ≥ t once, counted as often as it can be ordered, in time n d³.</summary>
    private static double OverTriplesOfColumns(WeightedRows z)
    {
        int d = z.Dimension;
        Span<double> product = stackalloc double[Kernels.MaxBlockRows];
        var moments = new double[d * d];
        double sum = 0;
        for (int r = 0; r < d; r++)
        {
            Array.Clear(moments, 0, moments.Length);
            for (int first = 0; first < z.Count; first += Kernels.MaxBlockRows)
            {
                Span<double> pair = product.Slice(0, Math.Min(Kernels.MaxBlockRows, z.Stride - first));
                for (int s = 0; s <= r; s++)
                {
                    Kernels.Widest.Multiply(z[r].Slice(first), z[s].Slice(first), pair);
                    if (z.Weights is not null)
                        Kernels.Widest.Multiply(pair, z.Weights.AsSpan(first), pair);
                    for (int t = 0; t <= s; t++)
                        moments[s * d + t] += Kernels.Widest.Dot(pair, z[t].Slice(first));
                }
            }
            for (int s = 0; s <= r; s++)
            {
                for (int t = 0; t <= s; t++)
                    sum += Orderings(r, s, t) * moments[s * d + t] * moments[s * d + t];
            }
        }
        return sum;
    }

    private static int Orderings(int r, int s, int t) =>
        r == t ? 1
        : r == s || s == t ? 3
        : 6;
}
