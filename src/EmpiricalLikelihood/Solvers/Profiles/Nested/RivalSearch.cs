using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// Looks for a lower minimum over the nuisance parameters than the one that a branch has found. One thread's workspace.
/// </summary>
internal sealed class RivalSearch(Branch branch, EquationFit fit)
{
    private const int MaxDetourIterations = 40;

    /// <summary>Enough for a detour to stay in its valley.</summary>
    private const double Rough = 1e-4;

    /// <summary>
    /// In white units. An adjusted statistic falls again towards infinity, so only minima this near count as reached from the
    /// estimate.
    /// </summary>
    private const double Nearby = 10;

    private readonly double[] best = new double[branch.State.Length];
    private readonly double[] factors = new double[fit.Units.Count];

    /// <summary>
    /// Returns the lowest rival at or just past a crossing, and leaves the branch there; null if there is none.
    /// </summary>
    public RayPoint? Find(in RayTarget goal, RayPoint crossing)
    {
        // Just past the crossing, the present branch no longer meets the goal; any that does is better.
        double target = goal.IsFixed ? goal.Limit : Math.Min(goal.Limit, crossing.Distance * (1 + 1e-6));
        if (double.IsInfinity(target) || (branch.Objective.IsAugmented && target > Nearby))
            return null;
        var (tolerance, maxIterations) = (branch.Tolerance, branch.MaxIterations);
        var lowest = new RayPoint(0, crossing.Value, 0);
        branch.State.CopyTo(best, 0);

        // Other frequencies lead a walk to other minima, which are then judged under the true ones.
        var starts = new RivalStarts(fit, branch.Objective.Options);
        for (factors.AsSpan().Fill(1); starts.TryNext(new(fit, default, crossing), factors); factors.AsSpan().Fill(1))
        {
            branch.Restart(factors);
            (branch.Tolerance, branch.MaxIterations) = (Rough, MaxDetourIterations);
            bool arrived =
                branch.Follow(RayTarget.At(target), Math.Min(target, 0.5), 1e-6) is { Value: < double.PositiveInfinity };
            branch.Objective.Reweigh(default);
            (branch.Tolerance, branch.MaxIterations) = (tolerance, maxIterations);
            if (arrived)
                Judge(goal, target, ref lowest);
        }

        // A minimum that has run off to infinity, as with weak instruments, may come back from the other side.
        branch.Restart();
        best.CopyTo(branch.State, 0);
        if (Math.Sqrt(Vectors.Dot(branch.Nuisance, branch.Nuisance)) is var length && length > 100 * (1 + target))
        {
            Vectors.Scale(branch.Nuisance, -10 * (1 + target) / length, branch.Nuisance);
            branch.Tangent.Clear();
            Judge(goal, target, ref lowest);
        }

        branch.Restart();
        best.CopyTo(branch.State, 0);
        return lowest.Distance > 0 ? lowest : null;
    }

    private void Judge(in RayTarget goal, double target, ref RayPoint lowest)
    {
        var (value, slope) = branch.Probe(target);
        if (!(value < lowest.Value * (1 - 1e-9)) || (!goal.IsFixed && goal.IsPassed(target, value)))
            return;
        if (branch.Objective.IsAugmented && Vectors.Dot(branch.Nuisance, branch.Nuisance) > Nearby * Nearby)
            return;
        lowest = new(target, value, 1 / slope);
        branch.State.CopyTo(best, 0);
    }
}
