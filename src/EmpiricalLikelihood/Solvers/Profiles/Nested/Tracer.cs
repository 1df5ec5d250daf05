namespace EmpiricalLikelihood.Solvers;

/// <summary>Records a branch on a <see cref="Track"/>, in steps that shorten wherever it is not plain. One thread's workspace.</summary>
internal sealed class Tracer
{
    /// <summary>The longest step, relative to the distance: a hump and a dip rarely both fit in one.</summary>
    private const double MaxStep = 0.5;

    /// <summary>A relative step this short that is still not smooth has met a jump or an edge.</summary>
    private const double LeastStep = 1e-8;

    /// <summary>The error of the trapezoid rule on a smooth step, as a share of the statistic.</summary>
    private const double MaxRoughness = 0.03;

    /// <summary>The tangents on both sides of a hump meet within this share of the statistic, unless it is a narrow spike.</summary>
    private const double MaxHump = 0.5;

    /// <summary>Changes in a statistic below this are noise, whatever their shape.</summary>
    private const double Noise = 1e-7;

    /// <summary>No edge lies downhill, so stalls there mean that the nuisance parameters are running off. Each is slow.</summary>
    private const int MaxStallsInFall = 3;

    private readonly BranchPoint reached = new();

    /// <summary>Records the branch on both sides of its present point, within a range and until it rises above a ceiling.</summary>
    /// <param name="branch">The branch, which is left anywhere.</param>
    /// <param name="track">Receives the points.</param>
    /// <param name="range">The distances wanted.</param>
    /// <param name="ceiling">The highest statistic wanted.</param>
    /// <param name="folds">Receives each point at which the branch had jumped to another.</param>
    public Track Trace(Branch branch, Track track, Segment range, double ceiling, List<BranchPoint>? folds = null)
    {
        track.StartAt(branch.Point);
        track.StalledInwards = !Extend(branch, track, range.Near, RayTarget.Level(ceiling), folds);
        track.Reverse();
        branch.MoveTo(track.Last);
        track.StalledOutwards = !Extend(branch, track, range.Far, RayTarget.Level(ceiling), folds);
        return track;
    }

    /// <summary>Records the branch outwards until it passes a target or, above the survey's ceiling, turns down or meets an edge.</summary>
    public void Ascend(Branch branch, Track track, in RayTarget target)
    {
        track.StartAt(branch.Point);
        double goal = Math.Max(track.Last.Distance, Math.Min(target.Limit, Survey.Horizon));
        track.StalledOutwards = !Extend(branch, track, goal, target, null);
    }

    /// <summary>Above the survey's ceiling, a trace on its way to a distance also ends at a summit or an edge.</summary>
    private static bool IsDone(Track track, in RayTarget stop)
    {
        BranchPoint last = track.Last;
        return stop.IsPassed(last.Distance, last.Value)
            || (
                !stop.IsLevel
                && last.Value > Survey.Ceiling
                && (track.HasFallen || RayRootFinder.IsAtEdge(last.Distance, last.Slope))
            );
    }

    private static bool IsSmooth(BranchPoint from, BranchPoint to, double baseline)
    {
        double step = to.Distance - from.Distance,
            size = baseline + Math.Max(from.Value, to.Value),
            error = to.Value - from.Value - step * (from.Slope + to.Slope) / 2;
        bool isHump = from.Slope * step > 0 && to.Slope * step < 0;
        return Math.Abs(error) <= MaxRoughness * size + Noise
            && !(isHump && (from.Slope - to.Slope) * step > MaxHump * size + Noise);
    }

    /// <summary>Adds points towards a distance. Returns false if the branch stalls on the way.</summary>
    private bool Extend(Branch branch, Track track, double goal, in RayTarget stop, List<BranchPoint>? folds)
    {
        double standardError = 1 / Math.Sqrt(branch.Problem.Fit.Units.Total),
            step = standardError;
        for (int stalls = 0, probes = 0; track.Last.Distance != goal && !IsDone(track, stop); probes++)
        {
            double t = track.Last.Distance,
                scale = Math.Max(t, standardError);
            step = Math.Min(Math.Min(step, Math.Abs(goal - t)), MaxStep * scale);
            RayProbe probe = branch.Probe(step == Math.Abs(goal - t) ? goal : t + Math.Sign(goal - t) * step);
            bool isShortest = step <= LeastStep * scale;
            if (probe.IsSolved && (TryAdd(branch, track) || (isShortest && AddFold(track, folds))))
            {
                if (probe.IsPlateau && goal > t)
                    return true;
                step *= 2;
                continue;
            }
            stalls += probe.Outcome == Outcome.Stalled ? 1 : 0;
            int maxStalls =
                branch.Problem.IsLocal && track.Last.Slope * (goal - t) < 0 ? MaxStallsInFall : branch.Effort.MaxStalls;
            if (isShortest || stalls >= maxStalls || probes >= branch.Effort.MaxIterations)
                return isShortest && probe.Outcome != Outcome.Stalled;
            step /= 4;
            branch.MoveTo(track.Last);
        }
        return true;
    }

    /// <summary>Adds the branch's point, after any turning point before it, if the step to it was smooth.</summary>
    private bool TryAdd(Branch branch, Track track)
    {
        BranchPoint last = track.Last;
        if (!IsSmooth(last, reached.CopyFrom(branch.Point), branch.Problem.Baseline))
            return false;
        if (
            last.Slope * reached.Slope < 0
            && Math.Min(Math.Abs(last.Slope), Math.Abs(reached.Slope)) * Math.Abs(reached.Distance - last.Distance) > Noise
        )
        {
            if (!Between.Turn(branch, RayTarget.Level(0), last, reached))
                return false;
            track.Add(branch.Point);
            branch.MoveTo(reached);
        }
        track.Add(reached);
        return true;
    }

    private bool AddFold(Track track, List<BranchPoint>? folds)
    {
        folds?.Add(new BranchPoint().CopyFrom(reached));
        track.Add(reached);
        return true;
    }
}
