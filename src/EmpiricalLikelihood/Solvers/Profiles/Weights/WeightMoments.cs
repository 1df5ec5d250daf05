using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// The sums over the units that Newton's system needs: the moments of the values g, the slopes s = ∂(λ·g)/∂φ and the residuals
/// r = 1/ρ − 1 + τ u, weighted by f ρ² and centred, which keeps the total mass as it is. One thread's workspace.
/// </summary>
/// <remarks>
/// The columns are made a block at a time, so that they never leave the cache. Near the hull's edge the values' moments are too ill
/// conditioned to use until the values have been whitened by them, so a pass may be repeated on whitened values.
/// </remarks>
internal sealed class WeightMoments
{
    /// <summary>Values in a block: a quarter of a common second-level cache.</summary>
    private const int BlockValues = 1 << 15;

    /// <summary>A pivot above this leaves ten digits in a Newton step.</summary>
    private const double GoodPivot = 1e-6;

    /// <summary>Each whitening gains seven digits of the values, so these reach their rounding error.</summary>
    private const int MaxWhitenings = 3;

    /// <summary>The values' rounding error, as a share of their spread. As a ridge, it keeps dependent values from whitening to noise.</summary>
    private const double Rounding = 1e-14;

    /// <summary>Stands for the variance of values that are all zero, as a share of the largest.</summary>
    private const double LeastVariance = 1e-60;

    private readonly ReusableRows blockStorage = new(),
        factorStorage = new();
    private WeightedRows block = new();
    private double[] sums = [],
        matrices = [];
    private int p,
        whitenings,
        blockStart;

    /// <summary>The columns are the values, the slopes, and ones.</summary>
    public int Width => 2 * p + 1;

    /// <summary>Each column's product with the residuals.</summary>
    public Span<double> First => sums.AsSpan(0, Width);

    /// <summary>The columns' products, in the lower triangle. The last row holds their means.</summary>
    public Span<double> Second => sums.AsSpan(Width, Width * Width);

    public double ResidualSquares { get; private set; }

    public double InfluenceSquares { get; private set; }

    /// <summary>The lower triangular R with R Rᵀ the moments of the values as they are after whitening.</summary>
    public Span<double> Root => Matrix(0);

    /// <summary>The same for the values as they were given.</summary>
    public Span<double> OriginalRoot => Matrix(1);

    private Span<double> Factor => Matrix(2);

    private int BlockRows => Math.Max(1, BlockValues / Width / Kernels.MaxBlockRows) * Kernels.MaxBlockRows;

    /// <summary>Returns false if the derivatives do not exist, or the sums overflow.</summary>
    public bool Measure(WeightPoint point)
    {
        p = point.Equations.Parameters;
        Buffers.Reserve(ref sums, Width * (Width + 1));
        Buffers.Reserve(ref matrices, (3 + MaxWhitenings) * p * p);
        Span<double> multiplier = stackalloc double[p];
        Vectors.Scale(point.Adjoint, point.HalfSlope, multiplier);
        if (!point.Equations.PrepareBlocks(multiplier, point.Masses, point.Buffers))
            return false;

        SetIdentity(OriginalRoot);
        for (whitenings = 0; ; whitenings++)
        {
            Accumulate(point);
            double pivot = FactorValues();
            if (double.IsNaN(pivot))
                return false;
            Cholesky.AppendRoot(OriginalRoot, Factor, p, OriginalRoot);
            if (pivot > GoodPivot || whitenings == MaxWhitenings)
                break;
            Cholesky.Whitener(Factor, p, Matrix(3 + whitenings));
        }
        SetIdentity(Root);
        Cholesky.AppendRoot(Root, Factor, p, Root);
        return true;
    }

    /// <summary>Writes ρ (r + coefficients · (g, s)) for each unit, with all three centred.</summary>
    public void Combine(WeightPoint point, ReadOnlySpan<double> coefficients, Span<double> destination)
    {
        double constant = -First[2 * p] - Vectors.Dot(coefficients, Second.Slice(2 * p * Width));
        for (int first = 0; first < point.Units.Count; first += BlockRows)
        {
            if (first != blockStart)
                Load(point, first);
            Span<double> part = destination.Slice(first, block.Stride);
            block.Combine(coefficients, constant, part);
            Kernels.Widest.AddScaled(point.Influence.Slice(first), point.HalfSlope, part);
            Kernels.Widest.RelativeChange(point.Ratios.Slice(first), part);
        }
    }

    public void Release()
    {
        blockStorage.Release();
        factorStorage.Release();
    }

    private Span<double> Matrix(int index) => matrices.AsSpan(index * p * p, p * p);

    private void Load(WeightPoint point, int first)
    {
        (blockStart, block) = (first, blockStorage.Take(Math.Min(BlockRows, point.Units.Count - first), Width));
        point.Equations.WriteBlock(point.Buffers, first, block);
        block.Combine(default, 1, block[2 * p]);
        for (int round = 0; round < whitenings; round++)
            block.Transform(Matrix(3 + round), p);
    }

    private void Accumulate(WeightPoint point)
    {
        using var moments = MomentSums.Rent();
        sums.AsSpan(0, Width * (Width + 1)).Clear();
        ReadOnlySpan<double> halfSlope = stackalloc[] { point.HalfSlope };
        double influence = 0;
        for (int first = 0; first < point.Units.Count; first += BlockRows)
        {
            Load(point, first);
            WeightedRows factors = factorStorage.Take(block.Count, 2);
            Span<double> scale = factors[0],
                gain = factors[1];
            Kernels.Widest.Multiply(point.Masses.Slice(first), point.Ratios.Slice(first), scale);
            influence += Kernels.Widest.Dot(scale, point.Influence.Slice(first));
            Kernels.Widest.RootOfPositivePart(scale, 1, scale);
            Kernels.Widest.Combine(point.Influence.Slice(first), 0, halfSlope, 0, gain);
            Kernels.Widest.RelativeChange(point.Ratios.Slice(first), gain);
            Kernels.Widest.Multiply(gain, point.Masses.Slice(first), gain);

            moments.Accumulate(block, scale, gain);
            Vectors.AddScaled(moments.First, 1, First);
            Vectors.AddScaled(moments.Second, 1, Second);
        }
        Centre(point, influence);
    }

    /// <summary>Takes out the column of ones, and leaves the means in its place.</summary>
    private void Centre(WeightPoint point, double influence)
    {
        Span<double> totals = Second.Slice(2 * p * Width, 2 * p);
        double total = Second[Width * Width - 1],
            residual = First[2 * p];
        for (int j = 0; j < 2 * p; j++)
            Vectors.AddScaled(totals.Slice(0, j + 1), -totals[j] / total, Second.Slice(j * Width));
        Vectors.AddScaled(totals, -residual / total, First);
        Vectors.Scale(totals, 1 / total, totals);
        First[2 * p] = residual / total;
        ResidualSquares = Math.Max(0, point.Residual - residual * residual / total);
        InfluenceSquares = Math.Max(0, point.StandardError * point.StandardError - influence * influence / total);
    }

    private double FactorValues()
    {
        double largest = 0;
        for (int j = 0; j < p; j++)
        {
            Second.Slice(j * Width, p).CopyTo(Factor.Slice(j * p));
            largest = Math.Max(largest, Factor[j * p + j]);
        }
        for (int j = 0; j < p; j++)
            Factor[j * p + j] = Math.Max(Factor[j * p + j], LeastVariance * largest);
        for (int k = 0; k < p && whitenings > 0; k++)
            AddRidge(k);
        return Cholesky.Factor(Factor, p);
    }

    /// <summary>Adds one equation's rounding error to the moments of the whitened values.</summary>
    private void AddRidge(int equation)
    {
        Span<double> error = stackalloc double[p];
        ReadOnlySpan<double> row = OriginalRoot.Slice(equation * p, p);
        error[equation] = Rounding * Vectors.Length(row);
        Triangular.Solve(OriginalRoot, error);
        for (int j = 0; j < p; j++)
            Vectors.AddScaled(error.Slice(0, j + 1), error[j], Factor.Slice(j * p));
    }

    private void SetIdentity(Span<double> matrix)
    {
        matrix.Clear();
        for (int j = 0; j < p; j++)
            matrix[j * p + j] = 1;
    }
}
