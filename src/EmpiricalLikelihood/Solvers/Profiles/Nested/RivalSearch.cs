using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// Follows the model's <see cref="RivalStarts"/> to look for a lower minimum over the nuisance parameters than the one that a
/// branch has found. One thread's workspace.
/// </summary>
internal sealed class RivalSearch
{
    /// <summary>
    /// In white units. An adjusted statistic falls again towards infinity, so only minima this near count as reached from the
    /// estimate.
    /// </summary>
    private const double Nearby = 10;

    /// <summary>This far past a crossing, relatively, the present branch no longer meets the target, so any that does is better.</summary>
    private const double JustPast = 1e-6;

    /// <summary>A rival that is not lower by this share is the same minimum again.</summary>
    private const double Margin = 1e-9;

    /// <summary>A rival that carries the crossing farther by this share may have rivals of its own there.</summary>
    private const double FarGain = 1e-4;

    /// <summary>Above this risk a unit can turn the Jacobian over, and the wider search is worth its calls of the equations.</summary>
    private const double RuggedAbove = 2;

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
            if (!result.IsFound || !branch.Problem.MayHaveRivals || !MoveToRival(branch, target, result.Point, options))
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
            && (rival.Point.Value > Survey.Ceiling || LeadsBack(branch))
        )
        {
            return rival;
        }
        branch.MoveTo(incumbent);
        return result;
    }

    private bool LeadsBack(Branch branch)
    {
        best.CopyFrom(branch.Point);
        bool wasExploring = branch.IsExploring;
        branch.IsExploring = true;
        Track track = new Tracer().Trace(branch, new(), new(0, best.Distance), Survey.Ceiling);
        branch.IsExploring = wasExploring;
        branch.MoveTo(best);
        return track.BeginsAtEstimate(branch.Problem.Fit.Units.Total);
    }

    /// <summary>Moves the branch to the lowest rival at or just past a crossing, if there is one.</summary>
    private bool MoveToRival(Branch branch, in RayTarget target, RayPoint crossing, SolverOptions options)
    {
        var (fit, isAugmented) = (branch.Problem.Fit, branch.Problem.Model.IsAugmented);
        double distance = target.IsFixed ? target.Limit : Math.Min(target.Limit, crossing.Distance * (1 + JustPast)),
            lowest = crossing.Value;
        if (double.IsInfinity(distance) || (isAugmented && distance > Nearby))
            return false;

        best.CopyFrom(branch.Point);
        using var scratch = ScratchRows.Rent();
        Span<double> factors = scratch.Take(fit.Units.Count, 1)[0].Slice(0, fit.Units.Count);
        bool isRugged = new Incumbent(fit, default, crossing, isRugged: false).CountRisks(RuggedAbove) > 0;
        var starts = new RivalStarts(fit, options);
        for (factors.Fill(1); starts.TryNext(new(fit, default, crossing, isRugged), factors); factors.Fill(1))
        {
            BranchPoint rival = branch.Point;
            if (
                !Detour(branch, factors, distance)
                || !(rival.Value < lowest * (1 - Margin))
                || target.IsPassed(distance, rival.Value)
            )
            {
                continue;
            }
            if (!isAugmented || Vectors.Dot(rival.Nuisance, rival.Nuisance) <= Nearby * Nearby)
                lowest = best.CopyFrom(rival).Value;
        }
        branch.MoveTo(best);
        return lowest < crossing.Value;
    }

    /// <summary>Other frequencies lead a walk to other minima, which are then solved under the true ones.</summary>
    private static bool Detour(Branch branch, ReadOnlySpan<double> factors, double distance)
    {
        var (effort, wasExploring) = (branch.Effort, branch.IsExploring);
        branch.Restart();
        branch.Reweigh(factors);
        (branch.Effort, branch.IsExploring) = (Effort.Rough, true);
        ProfileResult walk = branch.Follow(RayTarget.At(distance), Math.Min(distance, RaySearch.MaxFirstStep));
        branch.Reweigh(default);
        branch.Effort = effort;
        bool isSolved = walk.Outcome == Outcome.Solved && branch.Probe(distance).IsSolved;
        branch.IsExploring = wasExploring;
        return isSolved;
    }
}
