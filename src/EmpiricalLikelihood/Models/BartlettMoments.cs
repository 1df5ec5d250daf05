using EmpiricalLikelihood.Numerics;
using EmpiricalLikelihood.Solvers;
using MathNet.Numerics.LinearAlgebra;

namespace EmpiricalLikelihood.Models;

/// <summary>The plug-in and the bias-reduced (Liu and Chen, 2010) Bartlett constants of some estimating values.</summary>
internal sealed class BartlettMoments
{
    public BartlettMoments(Whitening values)
    {
        int d = values.Rows.Dimension;
        using var solver = DualSolver.Rent();
        WeightedRows squares = solver.Rows(values.Rows, 0, d);
        values.Rows.Multiply(PrincipalAxes(values.Coordinates), squares);
        double n = squares.Total,
            third = SquaredThirdMoments(values.Rows) / (n * n);
        for (int j = 0; j < d; j++)
            Kernels.Best.Multiply(squares[j], squares[j], squares[j]);

        // Summed over all r, s and t, the sixth moments are the mean of |z|⁶.
        double[] norms = new double[squares.Stride],
            powers = new double[squares.Stride];
        squares.Combine([.. Enumerable.Repeat(1.0, d)], 0, norms);
        Kernels.Best.Multiply(norms, norms, powers);
        double fourth = squares.Sum(powers) / n;
        Kernels.Best.Multiply(powers, norms, powers);
        double sixth = squares.Sum(powers) / n;
        PlugIn = (fourth / 2 - third / 3) / d;

        using var moments = MomentSums.Rent();
        moments.Accumulate(squares);
        double v = n / (n - 1),
            kurtosis = 0;
        for (int r = 0; r < d; r++)
        {
            for (int s = 0; s <= r; s++)
            {
                double k = (moments.Second[r * d + s] - (r == s ? 6 : 2) * v * v) / (n - 4);
                kurtosis += (r == s ? 1 : 2) * k / (v * v - k / n);
            }
        }
        double skewness = third * (n / (n - 3)) * (n / (n - 3));
        double reduced = (kurtosis / 2 - (skewness - (sixth - skewness) / n) / (3 * v * v * v)) / d;
        Estimate = n > 4 && reduced is > 0 and < double.MaxValue ? reduced : PlugIn;
    }

    public double PlugIn { get; }

    public double Estimate { get; }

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

    /// <summary>
    /// Σ over r, s and t of (Σ f zᵣzₛzₜ)², by whichever of two sums is shorter. Neither stores an n × n matrix.
    /// </summary>
    private static double SquaredThirdMoments(WeightedRows z)
    {
        int d = z.Dimension;
        return z.Count < d * d / 2 ? OverPairsOfRows(z) : OverTriplesOfColumns(z);
    }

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
                Kernels.Best.Combine(z.Values.AsSpan(first), z.Stride, row, 0, product);
                Kernels.Best.Multiply(product, product, square);
                if (z.Weights is not null)
                    Kernels.Best.Multiply(square, z.Weights.AsSpan(first), square);
                sum += (i < first + rows ? 1 : 2) * z.Weight(i) * Kernels.Best.Dot(square, product);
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
                    Kernels.Best.Multiply(z[r].Slice(first), z[s].Slice(first), pair);
                    if (z.Weights is not null)
                        Kernels.Best.Multiply(pair, z.Weights.AsSpan(first), pair);
                    for (int t = 0; t <= s; t++)
                        moments[s * d + t] += Kernels.Best.Dot(pair, z[t].Slice(first));
                }
            }
            for (int s = 0; s <= r; s++)
            {
                for (int t = 0; t <= s; t++)
                {
                    sum +=
                        (
                            r == t ? 1
                            : r == s || s == t ? 3
                            : 6
                        )
                        * moments[s * d + t]
                        * moments[s * d + t];
                }
            }
        }
        return sum;
    }
}
