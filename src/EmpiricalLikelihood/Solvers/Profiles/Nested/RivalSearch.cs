namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// Follows the model's <see cref="RivalStarts"/> to look for a lower minimum over the nuisance parameters than the one that a
/// branch has found. One thread's workspace.
/// </summary>
internal sealed class RivalSearch
{
    /// <summary>This far past a crossing, relatively, the present branch no longer meets the target, so any that does is better.</summary>
    private const double JustPast = 1e-6;

    /// <summary>A rival that is not lower by this share is the same minimum again.</summary>
    private const double Margin = 1e-9;

    /// <summary>A rival that carries the crossing farther by this share may have rivals of its own there.</summary>
    private const double FarGain = 1e-4;

    private readonly BranchPoint best = new(),
        incumbent = new();

    /// <summary>
    /// Returns the best of a result and its rivals, and leaves the branch there. A stall stands, since the branch that was lost may be
    /// far lower than any rival.
    /// </summary>
    public ProfileResult Improve(Branch branch, in RayTarget target, ProfileResult result, SolverOptions options)
    {
        for (int round = 0; round <= options.MaxIterations; round++)
        {
            if (!result.IsFound || !MoveToRival(branch, target, result.Point, options))
                return result;
            double distance = branch.Point.Distance;
            result = target.IsFixed ? ProfileResult.At(branch.Point.OnRay) : branch.Follow(target, distance);
            if (result.Point.Distance < (1 + FarGain) * distance)
                return result;
        }
        return ProfileResult.Stalled;
    }

    /// <summary>
    /// As <see cref="Improve"/>, for a result on a local problem's tracks. These hold every minimum that counts at the usual critical
    /// values, so a rival must be higher than those and, up to the ceiling, joined to the estimate.
    /// </summary>
    public ProfileResult ImproveOnTracks(Branch branch, in RayTarget target, ProfileResult result, SolverOptions options)
    {
        if (!result.IsFound || result.Point.Value <= Survey.HighestRivalLevel || double.IsInfinity(result.Point.InverseSlope))
            return result;
        incumbent.CopyFrom(branch.Point);
        ProfileResult rival = Improve(branch, target, result, options);
        if (
            rival.Beats(result, target, Margin)
            && rival.Point.Value > Survey.HighestRivalLevel
            && (rival.Point.Value > Survey.Ceiling || IsJoined(branch, options))
        )
        {
            return rival;
        }
        branch.MoveTo(incumbent);
        return result;
    }

    /// <summary>The other minima at a point's distance, the lowest first. One that is higher there can be lower elsewhere.</summary>
    public static List<BranchPoint> Beside(BranchPoint point, Branch branch, SolverOptions options)
    {
        List<BranchPoint> minima = [point];
        using var arrivals = new Arrivals(branch, point.OnRay, options);
        while (arrivals.TryNext(point.Distance))
        {
            if (!minima.Exists(known => Survey.AreSame(known.Value, branch.Point.Value)))
                minima.Add(new BranchPoint().CopyFrom(branch.Point));
        }
        return [.. minima.Skip(1).OrderBy(rival => rival.Value)];
    }

    /// <summary>Moves the branch to the lowest rival at or just past a crossing, if there is one.</summary>
    public bool MoveToRival(Branch branch, in RayTarget target, RayPoint crossing, SolverOptions options)
    {
        double distance = target.IsFixed ? target.Limit : Math.Min(target.Limit, crossing.Distance * (1 + JustPast)),
            lowest = crossing.Value;
        best.CopyFrom(branch.Point);
        using var arrivals = new Arrivals(branch, crossing, options);
        while (arrivals.TryNext(distance))
        {
            if (branch.Point.Value < lowest * (1 - Margin) && !target.IsPassed(distance, branch.Point.Value))
                lowest = best.CopyFrom(branch.Point).Value;
        }
        branch.MoveTo(best);
        return lowest < crossing.Value;
    }

    private bool IsJoined(Branch branch, SolverOptions options)
    {
        best.CopyFrom(branch.Point);
        bool wasExploring = branch.IsExploring;
        branch.IsExploring = true;
        Track track = new Tracer().Trace(branch, new(), new(0, best.Distance), Survey.Ceiling);
        branch.IsExploring = wasExploring;
        branch.MoveTo(best);
        return Survey.IsJoined(track, best, branch, options);
    }
}
