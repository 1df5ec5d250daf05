namespace EmpiricalLikelihood;

/// <summary>
/// The inner solver, for authors of other empirical likelihood methods. Given estimating values g₁, …, gₙ, it finds the
/// Lagrange multiplier λ with Σ gᵢ/(1 + λᵀgᵢ) = 0. The weights are then 1/(n(1 + λᵀgᵢ)).
/// </summary>
/// <remarks>
/// An instance is immutable and thread-safe. Scratch memory belongs to the calling thread and is reused, so a call
/// allocates nothing once that thread has solved a problem of the same kind and size. The collector may reclaim an idle
/// buffer of more than 65,536 values, which the next call then allocates again.
/// </remarks>
public sealed class MultiplierSolver
{
    private readonly StoppingRule rule;

    /// <summary>Creates a solver.</summary>
    /// <param name="dimension">The length of one estimating value.</param>
    /// <param name="options">The tolerance, the iteration cap and the threads, if not the default ones.</param>
    public MultiplierSolver(int dimension, SolverOptions? options = null)
    {
        Dimension = Guard.Between(dimension, 1, Guard.MaxDimension, nameof(dimension));
        rule = (options ?? SolverOptions.Default).StoppingRule(polished: true);
    }

    /// <summary>The width of the hardware vectors that the library uses on this machine, or 0 if it has none.</summary>
    public static int VectorBits => System.Numerics.Vector.IsHardwareAccelerated ? 64 * Kernels.Widest.Width : 0;

    /// <summary>The length of one estimating value.</summary>
    public int Dimension { get; }

    /// <summary>Solves from λ = 0.</summary>
    /// <param name="values">The estimating values, one observation after another.</param>
    /// <param name="multiplier">Receives λ if the solver converges, and is unchanged otherwise.</param>
    public MultiplierResult Solve(ReadOnlySpan<double> values, Span<double> multiplier) => Solve(values, default, multiplier);

    /// <summary>Solves from a warm start, such as the multiplier of a nearby problem. A bad start costs only time.</summary>
    /// <param name="values">The estimating values, one observation after another.</param>
    /// <param name="start">
    /// The first λ to try, or empty for none. It may be the same span as <paramref name="multiplier"/>.
    /// </param>
    /// <param name="multiplier">Receives λ if the solver converges, and is unchanged otherwise.</param>
    public MultiplierResult Solve(ReadOnlySpan<double> values, ReadOnlySpan<double> start, Span<double> multiplier)
    {
        int d = Dimension,
            n = values.Length / d;
        if (n == 0 || n * d != values.Length)
        {
            string fault = Text.Of($"values has length {values.Length}, which is not a positive multiple of the dimension {d}.");
            throw new ArgumentException(fault, nameof(values));
        }
        Guard.Size(n, d, nameof(values));
        Guard.Length(multiplier.Length, d, nameof(multiplier));
        if (!start.IsEmpty)
            Guard.Point(start, d, nameof(start));

        using var scratch = ScratchRows.Rent();
        WeightedRows rows = scratch.Take(n, d);
        rows.SetRows(values);
        InputReader.CheckFinite(rows, nameof(values));

        // The hull of so few values has no inside.
        if (n <= d)
            return new(Outcome.OutsideHull, double.PositiveInfinity, 0);

        using var solver = DualSolver.Rent();
        DualSolution solution = solver.Solve(rows, start, rule);

        // The statistic comes from rescaled values, and can be found where the multiplier of those given overflows.
        bool isSolved = solution.Outcome == Outcome.Solved;
        if (solution.Outcome == Outcome.Stalled || (isSolved && !Doubles.AreFinite(solution.Multiplier)))
            return new(Outcome.Stalled, double.NaN, solution.Passes);
        if (isSolved)
            solution.Multiplier.CopyTo(multiplier);
        return new(solution.Outcome, solution.Statistic, solution.Passes);
    }
}
