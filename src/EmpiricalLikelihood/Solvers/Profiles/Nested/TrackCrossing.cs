namespace EmpiricalLikelihood.Solvers;

/// <summary>Finds where a <see cref="Track"/> meets a target. One thread's workspace.</summary>
internal sealed class TrackCrossing
{
    private readonly BranchPoint dip = new();

    /// <summary>Where a track first passes a level, if a walk to that level has stepped over the gap there. Otherwise, the walk's result.</summary>
    public static ProfileResult First(Track track, Branch branch, in RayTarget level, ProfileResult walked)
    {
        for (int i = 1; i < track.Count && walked.IsFound && track[i].Distance < walked.Point.Distance; i++)
        {
            if (track[i].Value <= level.Value)
                continue;
            return Between.Cross(branch, level, track[i - 1], track[i])
                ? ProfileResult.At(branch.Point.OnRay)
                : ProfileResult.Stalled;
        }
        return walked;
    }

    /// <summary>The farthest point of a track that meets a target, if it can be better than a result. Otherwise, that result.</summary>
    public ProfileResult Find(Track track, Branch branch, in RayTarget target, ProfileResult result)
    {
        for (int i = track.IndexBefore(target.Limit); i >= 0; i--)
        {
            BranchPoint near = track[i];
            if (i + 1 < track.Count && target.IsPassed(near.Distance, near.Value) && Between.Dips(target, near, track[i + 1]))
                near = Between.Turn(branch, target, near, track[i + 1]) ? dip.CopyFrom(branch.Point) : near;
            if (target.IsPassed(near.Distance, near.Value))
                continue;
            if (i + 1 < track.Count)
            {
                return Between.Cross(branch, target, near, track[i + 1])
                    ? ProfileResult.At(branch.Point.OnRay)
                    : ProfileResult.Stalled;
            }
            if (result.IsFound && near.Slope > 0 && near.Value >= result.Point.Value)
                break;
            branch.MoveTo(near);
            return branch.Follow(target, near.Distance);
        }
        return result;
    }
}
