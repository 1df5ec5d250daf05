namespace EmpiricalLikelihood.Models;

/// <summary>The plug-in and the bias-reduced (Liu and Chen, 2010) Bartlett constants of some estimating values.</summary>
internal sealed class BartlettMoments
{
    public BartlettMoments(Whitening values)
    {
        int d = values.Rows.Dimension;
        var (plugIn, third, sixth) = InvariantMoments(values.Rows);

        // The corrections are made along the principal axes. With covariance A Aᵀ, those are A's right singular vectors.
        using var scratch = ScratchRows.Rent();
        WeightedRows squares = scratch.Take(values.Rows, 0, d);
        values.Rows.Multiply(d == 1 ? [1] : SingularVectors.Of(values.Coordinates.Matrix(), d), squares);
        for (int j = 0; j < d; j++)
            Kernels.Widest.Multiply(squares[j], squares[j], squares[j]);
        double reduced = BiasReduced(squares, third, sixth);
        Estimate = squares.Total > 4 && reduced is > 0 and < double.MaxValue ? reduced : plugIn;
    }

    public double Estimate { get; }

    /// <summary>The plug-in constant alone, which needs no principal axes.</summary>
    public static double PlugInOf(WeightedRows white) => InvariantMoments(white).PlugIn;

    /// <summary>What no rotation changes: the plug-in constant, the sum of the squared third moments, and the mean of |z|⁶.</summary>
    private static (double PlugIn, double Third, double Sixth) InvariantMoments(WeightedRows z)
    {
        using var scratch = ScratchRows.Rent();
        WeightedRows columns = scratch.Take(z.Count, 2);
        Span<double> norms = columns[0],
            powers = columns[1];
        norms.Clear();
        for (int j = 0; j < z.Dimension; j++)
        {
            Kernels.Widest.Multiply(z[j], z[j], powers);
            Kernels.Widest.AddScaled(powers, 1, norms);
        }
        Kernels.Widest.Multiply(norms, norms, powers);
        double n = z.Total,
            third = ThirdMoments.SumOfSquares(z) / (n * n),
            fourth = z.Sum(powers) / n;
        Kernels.Widest.Multiply(powers, norms, powers);
        return ((fourth / 2 - third / 3) / z.Dimension, third, z.Sum(powers) / n);
    }

    /// <summary>The constant from moments corrected for their bias. The corrections divide by n − 4.</summary>
    private static double BiasReduced(WeightedRows squares, double third, double sixth)
    {
        int d = squares.Dimension;
        using var moments = MomentSums.Rent();
        moments.Accumulate(squares);
        double n = squares.Total,
            variance = n / (n - 1),
            kurtosis = 0;
        for (int r = 0; r < d; r++)
        {
            for (int s = 0; s <= r; s++)
            {
                double fourth = (moments.Second[r * d + s] - (r == s ? 6 : 2) * variance * variance) / (n - 4);
                kurtosis += (r == s ? 1 : 2) * fourth / (variance * variance - fourth / n);
            }
        }
        double skewness = third * (n / (n - 3)) * (n / (n - 3));
        return (kurtosis / 2 - (skewness - (sixth - skewness) / n) / (3 * variance * variance * variance)) / d;
    }
}
