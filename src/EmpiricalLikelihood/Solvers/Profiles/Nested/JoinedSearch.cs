namespace EmpiricalLikelihood.Solvers;

/// <summary>Finds a target where only the minima that are joined to the estimate count. One thread's workspace.</summary>
internal sealed class JoinedSearch
{
    /// <summary>A statistic this many times a track's limit is more than rounding above it.</summary>
    private const double AboveLimit = 1.01;

    private readonly RivalSearch rivals = new();
    private readonly Tracer tracer = new();
    private readonly Track scanned = new();
    private readonly TrackCrossing crossing = new();
    private readonly BranchPoint best = new();

    /// <summary>Whether a distance is in no usual confidence set: above the ceiling by the normal approximation, and low on no track.</summary>
    public static bool IsBeyond(IReadOnlyList<Track> tracks, double distance, NestedProblem problem) =>
        problem.Fit.Units.Total * distance * distance > Survey.Ceiling
        && tracks.All(track =>
            track.Last.Distance < distance || track[track.IndexBefore(distance)].Value > Survey.HighestRivalLevel
        );

    /// <summary>The lower envelope of a local problem's tracks, of which its confidence sets are made too.</summary>
    public ProfileResult Search(IReadOnlyList<Track> tracks, Branch branch, in RayTarget target, SolverOptions options)
    {
        ProfileResult result = ProfileResult.Stalled;
        double lost = double.PositiveInfinity;
        for (int k = 0; k < tracks.Count; k++)
        {
            ProfileResult found = FindJoined(tracks[k], branch, target);
            if (!found.IsFound)
                lost = Math.Min(lost, tracks[k].Last.Value);
            if (found.Beats(result, target, RaySearch.Margin))
            {
                result = found;
                best.CopyFrom(branch.Point);
            }
        }

        // A track that was lost below the result might have stayed below it.
        if (!result.IsFound || lost < Math.Min(result.Point.Value, Survey.Ceiling))
            return ProfileResult.Stalled;
        branch.MoveTo(best);
        return rivals.ImproveOnTracks(branch, target, result, options);
    }

    /// <summary>A track that ends short of the target is traced on, unless it ends for good.</summary>
    private ProfileResult FindJoined(Track track, Branch branch, in RayTarget target)
    {
        // A track can pass a level and then fold to below it.
        bool hasCrossed = target.IsLevel && track[track.HighestUpTo(track.Last.Distance)].Value > target.Value;
        if (hasCrossed || track.EndsAtSummit || track.Reaches(target) || track.Last.Distance >= Survey.Horizon)
            return FindAlong(track, branch, target, isHeld: branch.Problem.NeverFalls);
        branch.MoveTo(track.Last);
        ProfileResult found = Ascend(branch, target);
        return branch.Problem.NeverFalls ? Hold(track, branch, target, found) : found;
    }

    public ProfileResult AscendFromEstimate(Branch branch, in RayTarget target)
    {
        branch.Restart();
        return branch.Probe(0).IsSolved ? Ascend(branch, target) : ProfileResult.Stalled;
    }

    /// <summary>Goes on from the branch's point to a target, and counts no fall on the way.</summary>
    private ProfileResult Ascend(Branch branch, in RayTarget target)
    {
        tracer.Ascend(branch, scanned, target);
        scanned.CutFall();
        return FindAlong(scanned, branch, target, isHeld: true);
    }

    /// <summary>The first crossing of a level, or else the farthest point that meets the target, on a track or beyond it.</summary>
    private ProfileResult FindAlong(Track track, Branch branch, in RayTarget target, bool isHeld)
    {
        for (int i = 1; i < track.Count && target.IsLevel; i++)
        {
            if (track[i].Value > target.Value)
            {
                return Between.Cross(branch, target, track[i - 1], track[i])
                    ? ProfileResult.At(branch.Point.OnRay)
                    : ProfileResult.Stalled;
            }
        }
        branch.MoveTo(track.Last);
        ProfileResult found =
            track.Reaches(target) ? crossing.Find(track, branch, target, ProfileResult.Stalled)
            : track.EndsAtSummit || (target.IsLevel && track.SettlesBelow(target.Value))
                ? ProfileResult.At(target.OnPlateau(track.Last.Value))
            : WalkOn(track, branch, target);
        found = RaySearch.EndAtDomain(branch, found);

        // Sets take a settled track at its word, so a statistic well above its limit would contradict them.
        if (
            branch.Problem.NeverFalls
            && found.IsFound
            && !target.IsLevel
            && !track.Reaches(target)
            && track.SettlesBelow(found.Point.Value / AboveLimit)
        )
        {
            return ProfileResult.Stalled;
        }
        return isHeld ? Hold(track, branch, target, found) : found;
    }

    /// <summary>Where short steps have lost an adjusted branch, long ones would only land on another, with no edge to stop them.</summary>
    private static ProfileResult WalkOn(Track track, Branch branch, in RayTarget target) =>
        track.StalledOutwards && branch.Problem.NeverFalls ? ProfileResult.Stalled : branch.Follow(target, track.Last.Distance);

    /// <summary>Past a summit the statistic keeps that value, since the confidence sets of lower levels end before it.</summary>
    private static ProfileResult Hold(Track track, Branch branch, in RayTarget target, ProfileResult found)
    {
        if (!found.IsFound || target.IsLevel)
            return found;
        BranchPoint summit = track[track.HighestUpTo(found.Point.Distance)];
        if (found.Point.Value >= Math.Min(Survey.Ceiling, summit.Value) * (1 - RaySearch.Margin))
            return found;
        branch.MoveTo(summit);
        return ProfileResult.At(target.OnPlateau(summit.Value));
    }
}
