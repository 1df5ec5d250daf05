namespace EmpiricalLikelihood.Solvers;

/// <summary>The answer to one problem. It borrows its solver's memory, until that solves again or is handed back.</summary>
/// <remarks>The interior-point solver is given only if the answer is its. The passes are those of all the attempts.</remarks>
internal readonly ref struct DualSolution(
    Attempt attempt,
    WeightedRows rows,
    ReadOnlySpan<double> multiplier,
    InteriorPoint? interior,
    int passes,
    int maxPasses
)
{
    public Outcome Outcome => attempt.Outcome;

    public int Passes => passes;

    /// <summary>Where the ray's target was met. Throws if the solver stalled, so that a failure never passes for a number.</summary>
    public RayPoint Point =>
        attempt.IsStalled ? throw Failure.NotConverged("The solver for the Lagrange multiplier", maxPasses) : attempt.Point;

    /// <summary>l = 2 Σ f log(1 + λ·g), equation (2.2) of Tsao and Wu; +∞ outside the hull. Throws if the solver stalled.</summary>
    public double Statistic => Point.Value;

    /// <summary>The λ with Σ f g/(1 + λ·g) = 0, their equation (2.3), if the outcome is <see cref="Outcome.Solved"/>.</summary>
    public ReadOnlySpan<double> Multiplier { get; } = multiplier;

    /// <summary>Whether the multiplier is for the exact rows given to <see cref="DualSolver.SolveAt"/>, not the white ones.</summary>
    public bool UsedExactRows { get; init; }

    /// <summary>Writes a padded column of masses f/(1 + λ·g): the weights times n. Here g = row − point; empty for zero.</summary>
    public void WriteMasses(ReadOnlySpan<double> point, Span<double> destination)
    {
        Span<double> masses = destination.Slice(0, rows.Stride);
        if (interior is not null)
        {
            // Near the hull's edge 1 + λ·g cancels, but the dual variables keep their digits.
            Kernels.Widest.Multiply(interior.Frequencies, interior.Duals, masses);
            Kernels.Widest.Combine(masses, 0, stackalloc[] { rows.Total / Kernels.Widest.Sum(masses) }, 0, masses);
            return;
        }
        rows.Combine(Multiplier, 1 - Vectors.Dot(point, Multiplier), masses);
        double[]? frequencies = rows.Weights;
        masses = masses.Slice(0, rows.Count);
        for (int i = 0; i < masses.Length; i++)
            masses[i] = (frequencies is null ? 1 : frequencies[i]) / masses[i];
    }

    /// <summary>The rows' weights, which sum to 1. The point is as for <see cref="WriteMasses"/>.</summary>
    public double[] Weights(ReadOnlySpan<double> point = default)
    {
        using var scratch = ScratchRows.Rent();
        Span<double> masses = scratch.Take(rows.Count, 1)[0];
        WriteMasses(point, masses);
        var weights = new double[rows.Count];
        Vectors.Scale(masses.Slice(0, rows.Count), 1 / rows.Total, weights);
        return weights;
    }
}
