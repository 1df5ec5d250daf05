namespace EmpiricalLikelihood.Solvers;

/// <summary>The distances along a ray at which a profile, expanded by γ, is at most a level c.</summary>
/// <remarks>A distance t with l(t) ≤ c brings in those from t γ(l(t)) to t γ(c), so a piece can begin before its end's image.</remarks>
internal sealed class LevelSet(Branch branch, double level, Expansion gamma, SolverOptions options)
{
    /// <summary>A crossing that misses the level by this share is more than rounding away from it.</summary>
    private const double LeastJump = 1e-5;

    private readonly RayTarget target = RayTarget.Level(level),
        image = RayTarget.Preimage(0, gamma);
    private readonly List<Segment> pieces = [];
    private readonly RivalSearch rivals = new();

    /// <summary>Disjoint and in order. The first begins at the estimate.</summary>
    public Segment[] Pieces => Segment.Union(pieces);

    /// <summary>Adds the stretches of a track that are below the level. Returns false if an end of one cannot be found.</summary>
    public bool Add(Track track)
    {
        for (int first = 0; first < track.Count; first++)
        {
            if (track[first].Value > level)
                continue;
            int last = first;
            while (last + 1 < track.Count && track[last + 1].Value <= level)
                last++;
            if (!AddStretch(track, first, last))
                return false;
            first = last;
        }
        return true;
    }

    private bool AddStretch(Track track, int first, int last)
    {
        List<BranchPoint> points = [.. Enumerable.Range(first, last - first + 1).Select(i => track[i])];
        if (first == 0 ? track.StalledInwards : !Between.Cross(branch, target, track[first], track[first - 1]))
            return false;
        if (first > 0)
            points.Insert(0, new BranchPoint().CopyFrom(branch.Point));

        ProfileResult end = FindOuterEnd(track, last, points);
        if (branch.Problem.IsLocal)
            end = rivals.ImproveOnTracks(branch, target, end, options);
        Track? rival = end.IsFound && !branch.Problem.IsLocal ? TraceRival(end.Point) : null;
        end = RaySearch.EndAtDomain(branch, end);
        if (!end.IsFound || !AddDips(points))
            return false;
        double far = rival is null ? end.Point.Distance : rival[0].Distance;
        pieces.Add(new(points.Min(point => point.Distance * gamma.At(point.Value)), far * gamma.At(level)));
        return rival is null || (pieces.Count <= options.MaxIterations && Add(rival));
    }

    /// <summary>A minimum that is still below the level just past an end. It is traced, since a mere walk could step over a gap.</summary>
    private Track? TraceRival(RayPoint end)
    {
        if (!rivals.MoveToRival(branch, target, end, options))
            return null;
        double start = branch.Point.Distance;
        return new Tracer().Trace(branch, new(), new(start, Math.Max(start, Survey.Horizon)), level);
    }

    private ProfileResult FindOuterEnd(Track track, int last, List<BranchPoint> points)
    {
        if (last + 1 == track.Count)
        {
            if (track.EndsAtSummit)
                return ProfileResult.Stalled;
            branch.MoveTo(track.Last);
            return track.SettlesBelow(level)
                ? ProfileResult.At(target.OnPlateau(track.Last.Value))
                : RaySearch.EndAtDomain(branch, branch.Follow(target, track.Last.Distance));
        }
        if (!Between.Cross(branch, target, track[last], track[last + 1]))
            return ProfileResult.Stalled;

        // The bracket can close on a jump between two branches, and then the lower one goes on.
        ProfileResult end = ProfileResult.At(branch.Point.OnRay);
        if (Math.Abs(branch.Point.Value - level) > LeastJump * level)
        {
            branch.TryLowerFrom(track[last]);
            end = branch.Point.Value < level ? branch.Follow(target, branch.Point.Distance) : end;
        }
        points.Add(new BranchPoint().CopyFrom(branch.Point));
        return end;
    }

    /// <summary>Adds the points between neighbours at which t γ(l(t)) is least.</summary>
    private bool AddDips(List<BranchPoint> points)
    {
        for (int i = points.Count - 1; i > 0 && points[0].Distance > 0; i--)
        {
            if (!Between.Dips(image, points[i - 1], points[i]))
                continue;
            if (!Between.Turn(branch, image, points[i - 1], points[i]))
                return false;
            points.Add(new BranchPoint().CopyFrom(branch.Point));
        }
        return true;
    }
}
