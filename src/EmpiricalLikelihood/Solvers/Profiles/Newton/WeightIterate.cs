namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// Steps in the weights, and fits the parameters to them. Any positive weights will do, so it is never outside the hull. It needs as
/// many equations as parameters.
/// </summary>
internal sealed class WeightIterate : EquationIterate
{
    /// <summary>A step multiplies no mass by more than four, nor divides one by more than thirty.</summary>
    private const double MaxRise = 3,
        MaxDrop = 30;

    /// <summary>A mass falls in a straight line until it has been divided by this, and then ever more slowly.</summary>
    private const double StraightDrop = 3;

    private readonly WeightedRoot root = new();

    /// <summary>Half the statistic's gradient in φ, as the search expects it: here, and at both ends of the prepared step.</summary>
    private readonly ReusableVector slope = new(),
        startSlope = new(),
        endSlope = new();
    private double steepening;

    private Span<double> StartRatios => Columns[2];

    private Span<double> Changes => Columns[3];

    /// <summary>Starts from weights that are tilted by exp(λ·g), where the estimate is no place to start.</summary>
    public bool Tilt(ReadOnlySpan<double> multiplier)
    {
        Equations.Tilt(multiplier, Buffers, Ratios);
        foreach (ref double ratio in Ratios)
            ratio = Math.Exp(ratio);
        return Meet();
    }

    public override double Prepare(ReadOnlySpan<double> step, ReadOnlySpan<double> slope, double growth)
    {
        base.Prepare(step, slope, growth);
        startSlope.Set(this.slope);
        ToPhi(slope, endSlope.Reset(slope.Length));
        Ratios.CopyTo(StartRatios);
        steepening = growth;

        int p = Equations.Parameters;
        Span<double> coefficients = stackalloc double[2 * p];
        for (int k = 0; k < p; k++)
            (coefficients[k], coefficients[p + k]) = (-Multiplier[k] - MultiplierChange[k], -PhiChange[k]);
        Moments.WriteChanges(coefficients, Ratios, Changes);
        var (least, greatest) = Kernels.Widest.RangeWithZero(Changes);
        return Math.Min(1, Math.Min(MaxRise / Math.Abs(greatest), MaxDrop / Math.Abs(least)));
    }

    public override bool Move(double length)
    {
        // Towards an edge, it is the slope's inverse that changes evenly.
        double share = length / (steepening - length * (steepening - 1));
        Vectors.Scale(startSlope, 1 - share, slope);
        Vectors.AddScaled(endSlope, share, slope);
        Kernels.Widest.Reweigh(StartRatios, Changes, length, Math.Max(StraightDrop, steepening), Ratios);
        return MovePhi(length) && Meet();
    }

    public override void Dispose()
    {
        base.Dispose();
        ThreadLocalPool<WeightIterate>.Return(this);
    }

    protected override void Begin() => slope.Reset(Equations.Parameters);

    /// <summary>The parameters do not depend on the masses' total, and the statistic is least where that is n.</summary>
    protected override bool Meet()
    {
        Kernels.Widest.ScaleRatios(Frequencies, Columns.Total / Kernels.Widest.Dot(Frequencies, Ratios), Ratios, Masses);
        Ratios.Slice(Columns.Count).Fill(1);
        return root.Solve(Equations, Buffers, Columns.Values.AsMemory(0, Columns.Stride)) == Outcome.Solved
            && Settle(2 * Kernels.Widest.Divergence(Frequencies, Ratios));
    }

    /// <summary>The statistic's gradient in φ is 2 Jᵀλ, which gives λ.</summary>
    protected override bool Differentiate()
    {
        Multiplier.Set(slope);
        root.Jacobian.SolveTransposed(Multiplier);
        return Equations.PrepareBlocks(Multiplier, Masses, Buffers);
    }
}
