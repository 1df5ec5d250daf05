namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// Moves a branch to a crossing or a turning point between two neighbours on a <see cref="Track"/>. Both are of a target's
/// criterion: l for a level, and t γ(l) for a preimage.
/// </summary>
internal static class Between
{
    /// <summary>A criterion is flat at its turning point, so this relative error in the distance leaves only rounding in it.</summary>
    private const double TurnTolerance = 1e-8;

    /// <summary>A statistic this far above what its neighbours allow, as a share, may not be on their branch.</summary>
    private const double OffTrack = 0.01;

    /// <summary>Enough to come within a billionth of the way.</summary>
    private const int Halvings = 30;

    private delegate double Residual(in RayTarget target, BranchPoint point);

    public static double Criterion(in RayTarget target, BranchPoint point) =>
        target.IsLevel ? point.Value : point.Distance * target.Expansion.At(point.Value);

    /// <summary>Whether the criterion falls at the nearer point and rises at the farther.</summary>
    public static bool Dips(in RayTarget target, BranchPoint near, BranchPoint far) =>
        Trend(target, near) < 0 && Trend(target, far) > 0;

    /// <summary>Finds the target, which one point has passed and the other has not. Returns false if the branch is lost.</summary>
    /// <remarks>A step that looked smooth can still have changed branches, and then the other point's may be the lower one here.</remarks>
    public static bool Cross(Branch branch, in RayTarget target, BranchPoint one, BranchPoint other)
    {
        if (!Solve(branch, target, one, other, Excess, branch.Effort.Distance))
            return false;
        if (!target.IsFixed)
        {
            return !(branch.Problem.IsLocal && branch.TryLowerFrom(other))
                || Solve(branch, target, other, one, Excess, branch.Effort.Distance);
        }
        if (branch.Problem.IsLocal)
            branch.TryLowerFrom(other);

        // Where all rows but a huge one are fitted, the valley is as narrow as they are small, and a long step misses it.
        double highest = (1 + OffTrack) * Bound(one, other, target.Limit);
        if (branch.Point.Value > highest)
            branch.TryLowerFrom(one, Halvings);
        if (branch.Point.Value > highest)
            branch.TryLowerFrom(other, Halvings);
        return true;
    }

    /// <summary>Finds where the criterion turns. Returns false if the branch is lost.</summary>
    public static bool Turn(Branch branch, in RayTarget target, BranchPoint one, BranchPoint other) =>
        Solve(branch, target, one, other, Trend, TurnTolerance);

    /// <summary>A convex stretch lies below its chord, and a concave one below both tangents.</summary>
    private static double Bound(BranchPoint one, BranchPoint other, double distance)
    {
        double chord = one.Value + (other.Value - one.Value) * (distance - one.Distance) / (other.Distance - one.Distance);
        return Math.Max(chord, Math.Min(Tangent(one), Tangent(other)));

        double Tangent(BranchPoint point) => point.Value + point.Slope * (distance - point.Distance);
    }

    private static double Excess(in RayTarget target, BranchPoint point) => Criterion(target, point) - target.Value;

    /// <summary>The criterion's derivative in the distance.</summary>
    private static double Trend(in RayTarget target, BranchPoint point)
    {
        if (target.IsLevel)
            return point.Slope;
        double rise = point.Value > 0 ? target.Expansion.Slope(point.Value) * point.Slope : 0;
        return target.Expansion.At(point.Value) + point.Distance * rise;
    }

    /// <summary>A step that fails from one side may succeed in shorter ones from the nearer point.</summary>
    private static bool Reach(Branch branch, double distance, BranchPoint one, BranchPoint other)
    {
        branch.MoveTo(one.Distance < other.Distance ? one : other);
        return branch.Follow(RayTarget.At(distance), distance).Outcome == Outcome.Solved;
    }

    /// <summary>False position, with the Illinois rule: an end that stays has its residual halved, so that both ends close in.</summary>
    private static bool Solve(
        Branch branch,
        in RayTarget target,
        BranchPoint one,
        BranchPoint other,
        Residual residual,
        double tolerance
    )
    {
        var (t, atT) = (one.Distance, residual(target, one));
        var (end, atEnd) = (other.Distance, residual(target, other));
        double least = tolerance * Math.Max(t, end);
        branch.MoveTo(one);
        for (int probes = 0; atT != 0 && Math.Abs(end - t) > least; probes++)
        {
            // A step of at least half the tolerance carries a converged end across the root, which closes the bracket.
            double next = t + Math.Sign(end - t) * Math.Max(least / 2, Math.Abs(end - t) * atT / (atT - atEnd));
            if (probes == branch.Effort.MaxIterations || !(branch.Probe(next).IsSolved || Reach(branch, next, one, other)))
                return false;
            double atNext = residual(target, branch.Point);
            (end, atEnd) = atNext > 0 == atT > 0 ? (end, atEnd / 2) : (t, atT);
            (t, atT) = (next, atNext);
        }
        return true;
    }
}
