using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// Finds a target on the profile of any smooth estimate by solving the problem of a mean, that of its pseudo-values, again and again
/// (after Wood, Do and Broom, 1996). A step takes a few passes and factors nothing. It gives up early where the estimate is far from
/// linear in the masses. Borrowed from the thread.
/// </summary>
internal sealed class SequentialLinearization : IDisposable
{
    /// <summary>Unless two steps together cut the squared move to this share, the masses may be at a saddle, and Newton is quicker.</summary>
    private const double LeastContraction = 0.3;

    private readonly Anderson anderson = new();
    private readonly ReusableRows valueStorage = new(),
        massStorage = new();
    private readonly ReusableVector move = new();

    /// <summary>Searches from the estimate's present state.</summary>
    /// <param name="estimate">The estimate.</param>
    /// <param name="direction">The white ray.</param>
    /// <param name="target">Where to stop.</param>
    /// <param name="options">The options.</param>
    /// <param name="details">Receives the gradient and the weights, and the pseudo-values' multiplier.</param>
    public static ProfileResult Find(
        IWeightedEstimate estimate,
        ReadOnlySpan<double> direction,
        in RayTarget target,
        SolverOptions options,
        StatisticDetails? details = null
    )
    {
        using SequentialLinearization search = ThreadLocalPool<SequentialLinearization>.Rent();
        return search.Iterate(estimate, direction, target, options.StoppingRule(polished: true), details);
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
        StatisticDetails? details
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
        for (int step = 0; rule.AllowsPassAfter(step) && estimate.WritePseudoValues(values); step++)
        {
            DualSolution mean = solver.FindOnRayByNewton(new(values, default, direction, Math.Sqrt(values.Total)), target, rule);
            if (mean.Outcome != Outcome.Solved)
                break;
            Vectors.Scale(direction, mean.Point.Distance, point);
            mean.WriteMasses(point, masses);
            if (!estimate.WriteMove(masses, move.Reset(estimate.State.Length)))
                break;

            double size = Vectors.Dot(move, move);
            if (size <= enough)
                return Explain(mean, point, values.Total, details);
            if (!(size < LeastContraction * beforeLast))
                break;
            (beforeLast, last) = (Math.Min(last, 1 / LeastContraction), size);
            anderson.Advance(estimate.State, move);
        }
        return ProfileResult.Stalled;
    }

    private static ProfileResult Explain(in DualSolution mean, ReadOnlySpan<double> point, double size, StatisticDetails? details)
    {
        details?.SetGradient(mean.Multiplier, -2 * size);
        if (details is { WantsWeights: true })
            (details.Weights, details.Multiplier) = (mean.Weights(point), mean.Multiplier.ToArray());
        return ProfileResult.At(mean.Point);
    }
}
