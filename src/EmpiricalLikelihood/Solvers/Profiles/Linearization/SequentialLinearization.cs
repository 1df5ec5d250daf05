namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// Finds a target on the profile of one contrast by solving the problem of a mean, that of its pseudo-values, again and again (after Wood,
/// Do and Broom, 1996). A step takes a few passes and factors nothing. It gives up early where the contrast is far from linear in the
/// masses. Borrowed from the thread.
/// </summary>
internal sealed class SequentialLinearization : IDisposable
{
    /// <summary>Unless two steps together cut the squared move to this share, the masses may be at a saddle, and Newton is quicker.</summary>
    private const double LeastContraction = 0.3;

    private readonly Anderson anderson = new();
    private readonly ReusableVector move = new();

    public static ProfileResult Find(
        LinearizedEquations estimate,
        ReadOnlySpan<double> direction,
        in RayTarget target,
        SolverOptions options
    )
    {
        using SequentialLinearization search = ThreadLocalPool<SequentialLinearization>.Rent();
        var (anderson, move, rule) = (search.anderson, search.move, options.StoppingRule(polished: true));
        using var solver = DualSolver.Rent();
        using ScratchRows ofValues = ScratchRows.Rent(),
            ofMasses = ScratchRows.Rent();
        WeightedRows values = ofValues.Take(estimate.Units, 1);
        Span<double> masses = ofMasses.Take(values.Count, 1)[0],
            point = stackalloc double[1];
        var (last, beforeLast) = (double.MaxValue, 1 / LeastContraction);
        anderson.Reset();
        for (int step = 0; rule.AllowsPassAfter(step) && estimate.WritePseudoValues(values); step++)
        {
            DualSolution mean = solver.FindOnRayByNewton(new(values, default, direction, Math.Sqrt(values.Total)), target, rule);
            if (mean.Outcome != Outcome.Solved)
                break;

            point[0] = direction[0] * mean.Point.Distance;
            mean.WriteMasses(point, masses);
            double size = estimate.WriteMove(masses, move.Reset(estimate.State.Length)) ? Vectors.Dot(move, move) : double.NaN;
            if (size <= rule.Tolerance)
                return ProfileResult.At(mean.Point);
            if (!(size < LeastContraction * beforeLast))
                break;

            (beforeLast, last) = (Math.Min(last, 1 / LeastContraction), size);
            anderson.Advance(estimate.State, move);
        }

        return ProfileResult.Stalled;
    }

    public void Dispose() => ThreadLocalPool<SequentialLinearization>.Return(this);
}
