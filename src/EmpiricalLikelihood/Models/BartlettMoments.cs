using EmpiricalLikelihood.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EmpiricalLikelihood.Models;

/// <summary>The plug-in and the bias-reduced (Liu and Chen, 2010) Bartlett constants of some estimating values.</summary>
internal sealed class BartlettMoments
{
    public BartlettMoments(Whitening values)
    {
        int d = values.Rows.Dimension;
        using var scratch = ScratchRows.Rent();
        WeightedRows squares = scratch.Take(values.Rows, 0, d);
        values.Rows.Multiply(PrincipalAxes(values.Coordinates), squares);
        double n = squares.Total,
            third = ThirdMoments.SumOfSquares(values.Rows) / (n * n);
        for (int j = 0; j < d; j++)
            Kernels.Widest.Multiply(squares[j], squares[j], squares[j]);

        var (fourth, sixth) = MomentsOfNorm(squares);
        PlugIn = (fourth / 2 - third / 3) / d;
        double reduced = BiasReduced(squares, third, sixth);
        Estimate = n > 4 && reduced is > 0 and < double.MaxValue ? reduced : PlugIn;
    }

    public double PlugIn { get; }

    public double Estimate { get; }

    /// <summary>The means of |z|⁴ and |z|⁶, which are the moments αʳʳˢˢ and αʳʳˢˢᵗᵗ summed over their indices.</summary>
    private static (double Fourth, double Sixth) MomentsOfNorm(WeightedRows squares)
    {
        using var scratch = ScratchRows.Rent();
        WeightedRows columns = scratch.Take(squares.Count, 2);
        Span<double> norms = columns[0],
            powers = columns[1];
        squares.Combine([.. Enumerable.Repeat(1.0, squares.Dimension)], 0, norms);
        Kernels.Widest.Multiply(norms, norms, powers);
        double fourth = squares.Sum(powers) / squares.Total;
        Kernels.Widest.Multiply(powers, norms, powers);
        return (fourth, squares.Sum(powers) / squares.Total);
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

    /// <summary>The rotation that makes each white column a principal component of the original values.</summary>
    private static double[] PrincipalAxes(WhiteCoordinates coordinates)
    {
        int d = coordinates.Dimension;
        if (d == 1)
            return [1];

        // With covariance A Aᵀ, it is A's right singular vectors, which are orthogonal however ill determined the axes are.
        // Math.NET reads the array by columns, so it decomposes Aᵀ.
        double[] root = coordinates.Matrix();
        Vectors.Scale(root, Doubles.UnitScale(root[Vectors.IndexOfLargest(root)]), root);
        return Matrix<double>.Build.Dense(d, d, root).Svd().U.AsColumnMajorArray();
    }
}
