namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// Finds a target on the profile of any smooth estimate by solving the problem of a mean, that of its pseudo-values, again and again
/// (after Wood, Do and Broom, 1996). A step takes a few passes and factors nothing. It gives up early where the estimate is far from
/// linear in the masses, unless it is told to persist. Borrowed from the thread.
/// </summary>
internal sealed class SequentialLinearization : IDisposable
{
    /// <summary>Unless two steps together cut the squared move to this share, the masses may be at a saddle, and Newton is quicker.</summary>
    private const double LeastContraction = 0.3;

    private readonly Anderson anderson = new();
    private readonly ReusableRows valueStorage = new(),
        massStorage = new();
    private readonly ReusableVector move = new(),
        previous = new();
    private int steps;

    /// <summary>Searches from the estimate's present state.</summary>
    /// <param name="estimate">The estimate.</param>
    /// <param name="direction">The white ray.</param>
    /// <param name="target">Where to stop.</param>
    /// <param name="options">The options.</param>
    /// <param name="details">Receives the gradient and the weights, and the pseudo-values' multiplier.</param>
    /// <param name="persists">For a caller with no other solver: go on to the cap on iterations, and shorten a step that fails.</param>
    public static ProfileResult Find(
        IWeightedEstimate estimate,
        ReadOnlySpan<double> direction,
        in RayTarget target,
        SolverOptions options,
        StatisticDetails? details = null,
        bool persists = false
    )
    {
        using SequentialLinearization search = ThreadLocalPool<SequentialLinearization>.Rent();
        search.steps = 0;
        ProfileResult result;
        do result = search.Iterate(estimate, direction, target, options.StoppingRule(polished: true), details, persists);
        while (persists && !result.IsFound && search.steps < options.MaxIterations && search.StepBack(estimate.State));
        return result.IsConverged || options.Findings is not null ? result : ProfileResult.Stalled;
    }

    public void Dispose()
    {
        valueStorage.Release();
        massStorage.Release();
        ThreadLocalPool<SequentialLinearization>.Return(this);
    }

    private ProfileResult Iterate(
        IWeightedEstimate estimate,
        ReadOnlySpan<double> direction,
        in RayTarget target,
        in StoppingRule rule,
        StatisticDetails? details,
        bool persists
    )
    {
        using var solver = DualSolver.Rent();
        WeightedRows values = valueStorage.Take(estimate.Units, direction.Length);
        Span<double> masses = massStorage.Take(values.Count, 1)[0],
            point = stackalloc double[direction.Length];

        // The statistic's error is of the second order in the move, and the weights' of the first.
        double enough = details is null ? rule.Tolerance : rule.Tolerance * Math.Sqrt(rule.Tolerance);
        var (last, beforeLast) = (double.MaxValue, 1 / LeastContraction);
        anderson.Reset();
        while (rule.AllowsPassAfter(steps++) && estimate.WritePseudoValues(values))
        {
            var ray = new Ray(values, default, direction, Math.Sqrt(values.Total));
            DualSolution mean = persists ? solver.FindOnRay(ray, target, rule) : solver.FindOnRayByNewton(ray, target, rule);

            // The estimate may reach beyond its first pseudo-values, so +∞ is only a bound.
            if (persists && steps == 1 && mean.Outcome == Outcome.OutsideHull)
                return ProfileResult.At(mean.Point, Doubts.Unfinished);
            if (mean.Outcome != Outcome.Solved)
                break;
            Vectors.Scale(direction, mean.Point.Distance, point);
            mean.WriteMasses(point, masses);
            if (!estimate.WriteMove(masses, move.Reset(estimate.State.Length)))
                break;

            double size = Vectors.Dot(move, move);
            if (size <= enough)
                return Explain(mean, point, values.Total, details);
            if (!persists && !(size < LeastContraction * beforeLast))
                break;
            (beforeLast, last) = (Math.Min(last, 1 / LeastContraction), size);
            previous.Set(estimate.State);
            anderson.Advance(estimate.State, move);
        }
        return ProfileResult.Stalled;
    }

    /// <summary>Goes halfway back from a state that failed. Returns false if that was the first.</summary>
    private bool StepBack(Span<double> state)
    {
        for (int i = 0; steps > 1 && i < state.Length; i++)
            state[i] = (state[i] + previous[i]) / 2;
        return steps > 1;
    }

    private static ProfileResult Explain(in DualSolution mean, ReadOnlySpan<double> point, double size, StatisticDetails? details)
    {
        details?.SetGradient(mean.Multiplier, -2 * size);
        if (details is { WantsWeights: true })
            (details.Weights, details.Multiplier) = (mean.Weights(point), mean.Multiplier.ToArray());
        return ProfileResult.At(mean.Point);
    }
}
