namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// One contrast of the root of some equations, to first order in the masses. Neither the root nor the influence is solved for: both take one
/// step with the Jacobian of the estimate, and so converge along with the masses. Borrowed from the thread.
/// </summary>
/// <remarks>
/// The state is the root z in the fit's white coordinates, as a multiple of the distance expected, and then the adjoint w. With e the
/// contrast and W the fit's influence rows, a pseudo-value is e·z − wᵀW g(z), whose error is the product of theirs.
/// </remarks>
internal sealed class LinearizedEquations : IDisposable
{
    private readonly EquationBuffers buffers = new();
    private readonly ReusableVector state = new(),
        multiplier = new();
    private EquationFit fit = null!;
    private double[] contrast = [];
    private double unit;

    public WeightedRows Units => fit.Units;

    public Span<double> State => state;

    private Span<double> Root => state.Row(0, fit.Rank);

    private Span<double> Adjoint => state.Row(1, fit.Rank);

    /// <param name="fit">Equations that are independent, and as many as their parameters.</param>
    /// <param name="contrast">A unit vector in the fit's white coordinates.</param>
    /// <param name="distance">Where along it the search is expected to end.</param>
    public static LinearizedEquations Rent(EquationFit fit, double[] contrast, double distance)
    {
        LinearizedEquations estimate = ThreadLocalPool<LinearizedEquations>.Rent();
        (estimate.fit, estimate.contrast, estimate.unit) = (fit, contrast, distance);
        estimate.buffers.Reset(fit.Equations, fit.Units);
        estimate.state.Reset(2 * fit.Rank);
        contrast.CopyTo(estimate.Root);
        contrast.CopyTo(estimate.Adjoint);
        return estimate;
    }

    /// <summary>Writes the white estimate plus each unit's influence, whose mean under nearby masses is about the estimate there.</summary>
    public bool WritePseudoValues(WeightedRows values)
    {
        Matrices.Multiply(fit.Root, Root, buffers.Phi);
        Vectors.Scale(buffers.Phi, unit, buffers.Phi);
        Vectors.AddScaled(fit.Centre, 1, buffers.Phi);
        if (!fit.Equations.MoveTo(buffers.Phi, buffers))
            return false;
        Matrices.MultiplyTransposed(fit.InfluenceRows, Adjoint, multiplier.Reset(fit.Rank));
        fit.Equations.Tilt(multiplier, buffers, values[0]);
        values.Map(0, -1, unit * Vectors.Dot(contrast, Root), values[0]);
        return true;
    }

    /// <summary>Writes the move from the state towards that of some masses. Returns false if there is none.</summary>
    public bool WriteMove(ReadOnlySpan<double> masses, Span<double> move)
    {
        Span<double> values = stackalloc double[fit.Rank],
            slopes = stackalloc double[fit.Rank],
            ofRoot = move.Slice(0, fit.Rank),
            ofAdjoint = move.Slice(fit.Rank);
        if (!fit.Equations.SumWithSlopes(multiplier, masses, buffers, values, slopes))
            return false;
        Matrices.Multiply(fit.InfluenceRows, values, ofRoot);
        Vectors.Scale(ofRoot, -1 / (unit * Units.Total), ofRoot);
        Matrices.MultiplyTransposed(fit.Root, slopes, ofAdjoint);
        Vectors.Scale(ofAdjoint, -1 / Units.Total, ofAdjoint);
        Vectors.AddScaled(contrast, 1, ofAdjoint);
        return true;
    }

    public void Dispose()
    {
        fit = null!;
        buffers.Release();
        ThreadLocalPool<LinearizedEquations>.Return(this);
    }
}
