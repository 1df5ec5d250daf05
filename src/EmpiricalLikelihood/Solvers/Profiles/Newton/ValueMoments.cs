namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// The sums over the units that Newton's method needs: the products of the values g, the slopes s = ∂(λ·g)/∂φ and the residuals
/// r = 1/ρ − 1 − λ·g, weighted by f ρ², where f ρ is a unit's mass. One thread's workspace.
/// </summary>
/// <remarks>
/// The columns are made a block at a time, so that they never leave the cache. Near the hull's edge the values' products are too ill
/// conditioned to use until the values have been whitened by them, so a pass may be repeated on whitened values.
/// </remarks>
internal sealed class ValueMoments(EquationBuffers buffers)
{
    /// <summary>Values in a block: a quarter of a common second-level cache.</summary>
    private const int BlockValues = 1 << 15;

    /// <summary>A pivot above this leaves eight digits in a Newton step.</summary>
    private const double GoodPivot = 1e-8;

    /// <summary>Each whitening gains seven digits of the values, so these reach their rounding error.</summary>
    private const int MaxWhitenings = 2;

    /// <summary>Each equation is given the spread that this change in φ would cause, so that dependent ones can be factored.</summary>
    private const double LeastSpread = 1e-10;

    private readonly ReusableRows blockStorage = new(),
        factorStorage = new();
    private readonly ReusableVector first = new(),
        second = new(),
        root = new(),
        lastRoot = new(),
        factor = new(),
        whiteners = new();
    private Equations equations = null!;
    private int q,
        width,
        whitenings;

    /// <summary>Σ f ρ² r².</summary>
    public double ResidualSquares { get; private set; }

    /// <summary>The lower triangular R with R Rᵀ = Σ f ρ² g gᵀ. The white values are R⁻¹g.</summary>
    public ReadOnlySpan<double> Root => root;

    private int BlockRows => Math.Max(1, BlockValues / width / Kernels.MaxBlockRows) * Kernels.MaxBlockRows;

    /// <summary>The residuals' products with the white values, and then with the slopes.</summary>
    public ReadOnlySpan<double> ResidualProducts => first;

    /// <summary>One slope's products with the white values, and then with the slopes up to its own.</summary>
    public ReadOnlySpan<double> SlopeProducts(int parameter) => second.Row(q + parameter, width).Slice(0, q + parameter + 1);

    /// <summary>Takes the sums, for equations whose blocks are prepared. Returns false if they overflow.</summary>
    public bool Measure(Equations prepared, ReadOnlySpan<double> multiplier, Span<double> masses, Span<double> ratios)
    {
        (equations, q, width) = (prepared, prepared.Count, prepared.Count + prepared.Parameters);
        Matrices.SetIdentity(root.Reset(q * q), q);
        whiteners.Reset(MaxWhitenings * q * q);
        for (whitenings = 0; ; whitenings++)
        {
            Accumulate(multiplier, masses, ratios);
            double pivot = FactorValues();
            if (double.IsNaN(pivot) || !Doubles.AreFinite(second))
                return false;
            Cholesky.AppendRoot(root, factor, q, root);
            if (pivot > GoodPivot || whitenings == MaxWhitenings)
                break;
            Cholesky.Whitener(factor, q, whiteners.Row(whitenings, q * q));
        }

        Matrices.SetIdentity(lastRoot.Reset(q * q), q);
        Cholesky.AppendRoot(lastRoot, factor, q, lastRoot);
        Triangular.Solve(lastRoot, first.Span.Slice(0, q));
        for (int k = q; k < width; k++)
            Triangular.Solve(lastRoot, second.Row(k, width).Slice(0, q));
        return true;
    }

    /// <summary>Writes each mass's relative change, 1 − ρ (1 + λ·g + s·δφ). The coefficients are the new λ and then δφ, negated.</summary>
    public void WriteChanges(ReadOnlySpan<double> coefficients, Span<double> ratios, Span<double> changes)
    {
        for (int start = 0; start < buffers.Units.Count; start += BlockRows)
        {
            WeightedRows block = Load(start);
            block.Combine(coefficients, 0, changes.Slice(start));
            Kernels.Widest.RelativeChange(ratios.Slice(start), changes.Slice(start, block.Stride));
        }
    }

    public void Release()
    {
        equations = null!;
        blockStorage.Release();
        factorStorage.Release();
    }

    private WeightedRows Load(int start)
    {
        WeightedRows block = blockStorage.Take(Math.Min(BlockRows, buffers.Units.Count - start), width);
        equations.WriteBlock(buffers, start, block);
        return block;
    }

    private void Accumulate(ReadOnlySpan<double> multiplier, Span<double> masses, Span<double> ratios)
    {
        using var moments = MomentSums.Rent();
        Span<double> negated = stackalloc double[q];
        Vectors.Scale(multiplier, -1, negated);
        first.Reset(width);
        second.Reset(width * width);
        ResidualSquares = 0;
        for (int start = 0; start < buffers.Units.Count; start += BlockRows)
        {
            WeightedRows block = Load(start),
                factors = factorStorage.Take(block.Count, 2);
            Span<double> scale = factors[0],
                gain = factors[1];

            // The gain is first ρ r, and then f ρ² r. The scale ends as ρ √f.
            block.Combine(negated, 0, gain);
            Kernels.Widest.RelativeChange(ratios.Slice(start), gain);
            ResidualSquares += Kernels.Widest.ResidualFactors(masses.Slice(start), ratios.Slice(start), gain, scale);
            for (int round = 0; round < whitenings; round++)
                block.Transform(whiteners.Row(round, q * q), q);
            moments.Accumulate(block, scale, gain);
            Vectors.AddScaled(moments.First, 1, first);
            Vectors.AddScaled(moments.Second, 1, second);
        }
    }

    private double FactorValues()
    {
        Span<double> spread = stackalloc double[q];
        factor.Reset(q * q);
        for (int j = 0; j < q; j++)
            second.Row(j, width).Slice(0, q).CopyTo(factor.Row(j, q));
        for (int k = 0, p = width - q; k < q; k++)
        {
            spread.Clear();
            spread[k] = LeastSpread * Vectors.Length(buffers.Jacobian.Slice(k * p, p)) / Math.Sqrt(buffers.Units.Total);
            if (whitenings > 0)
                Triangular.Solve(root, spread);
            for (int j = k; j < (whitenings > 0 ? q : k + 1); j++)
                Vectors.AddScaled(spread.Slice(0, j + 1), spread[j], factor.Row(j, q));
        }
        return Cholesky.Factor(factor, q);
    }
}
