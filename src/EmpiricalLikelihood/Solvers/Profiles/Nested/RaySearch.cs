using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// Finds a target along a ray of a profile. The branch from the estimate gives a first answer. Where the statistic may have other
/// minima, or fall again farther out, other branches may give a better one. Borrowed from the thread.
/// </summary>
internal sealed class RaySearch : IDisposable
{
    /// <summary>In white units. A first step no longer than this stays on the estimate's branch.</summary>
    public const double MaxFirstStep = 0.5;

    /// <summary>So near the estimate there is one minimum, which a single probe finds.</summary>
    private const double AtEstimate = 1e-7;

    /// <summary>An answer that is not better by this share is the same again.</summary>
    public const double Margin = 1e-9;

    /// <summary>A scan follows a branch until it has risen by this much, which divides a p-value by 10,000 or so.</summary>
    private const double ScanRise = 20;

    /// <summary>Across a gap, a scan tries distances this far apart in their logarithm, or farther if there would be too many.</summary>
    private const double ScanStep = 0.02;

    private const int MaxScanPoints = 48;

    /// <summary>With dt/dl below this share of t, a point is too near the edge to be solved again.</summary>
    private const double AtEdge = 1e-9;

    /// <summary>The relative steps back from the edge within which another point's weights may stand in for those there.</summary>
    private const double LeastRetreat = 1e-14,
        MaxRetreat = 1e-4;

    private readonly RivalSearch rivals = new();
    private readonly Tracer tracer = new();
    private readonly Track scanned = new();
    private readonly JoinedSearch joined = new();
    private readonly TrackCrossing crossing = new();
    private readonly BranchPoint best = new();

    /// <summary>The point that meets a target: for a level the first on the estimate's branch, and for a preimage the farthest.</summary>
    public static ProfileResult Find(
        NestedProblem problem,
        ReadOnlySpan<double> direction,
        in RayTarget target,
        SolverOptions options,
        StatisticDetails? details
    )
    {
        using RaySearch search = ThreadLocalPool<RaySearch>.Rent();
        using var branch = Branch.Rent(problem, direction, options);
        bool isDirect = target.Limit < AtEstimate || (target.IsFixed && !problem.HasNuisance);
        ProfileResult result = isDirect ? Visit(branch, target.Limit) : ProfileResult.Stalled;
        if (!result.IsFound)
            result = search.Search(branch, direction, target, options);
        return details is null || result.Outcome != Outcome.Solved || Explain(branch, result.Point, details)
            ? result
            : ProfileResult.Stalled;
    }

    /// <summary>Where the equations cease to exist the statistic is infinite, unless the caller's function is at fault.</summary>
    /// <remarks>An adjusted profile gets there only as its nuisance parameters run off, which says nothing of the statistic.</remarks>
    public static ProfileResult EndAtDomain(Branch branch, ProfileResult result)
    {
        if (result.Outcome != Outcome.Undefined)
            return result;
        branch.ReportFault();
        return branch.Problem.MayRunOff ? ProfileResult.Stalled : ProfileResult.At(result.Point);
    }

    public void Dispose() => ThreadLocalPool<RaySearch>.Return(this);

    /// <summary>Probes a point that the caller asked for by name.</summary>
    private static ProfileResult Visit(Branch branch, double distance)
    {
        RayProbe probe = branch.Probe(distance);
        return probe.IsSolved
            ? ProfileResult.At(branch.Point.OnRay with { Value = distance == 0 ? 0 : probe.Value })
            : EndAtDomain(branch, new(probe.Outcome, RayPoint.Outside(distance)));
    }

    /// <summary>A crossing can be nearer the edge than can be solved, or on a plateau. The last point solved then stands in for it.</summary>
    private static bool Explain(Branch branch, RayPoint point, StatisticDetails details)
    {
        branch.Effort = branch.Effort with { Fall = branch.Effort.Fall * branch.Effort.Fall };
        bool isSolvable =
                Doubles.IsFinite(point.InverseSlope) && (point.InverseSlope > AtEdge * point.Distance || point.InverseSlope < 0),
            isSolved = isSolvable && branch.Probe(point.Distance).IsSolved;
        for (double retreat = LeastRetreat; !isSolved && retreat <= MaxRetreat; retreat *= 10)
            isSolved = branch.Probe(branch.Point.Distance * (1 - retreat)).IsSolved;
        if (isSolved)
            branch.Explain(details);
        return isSolved;
    }

    private ProfileResult Search(Branch branch, ReadOnlySpan<double> direction, in RayTarget target, SolverOptions options)
    {
        NestedProblem problem = branch.Problem;
        if (problem.IsLocal && !options.IsForResample)
        {
            IReadOnlyList<Track> tracks = problem.TracksBelow(Survey.Ceiling, direction, options);
            if (
                target.IsFixed
                && !problem.NeverFalls
                && JoinedSearch.IsBeyond(tracks, target.Limit, problem)
                && branch.Degenerates(target.Limit)
            )
            {
                return ProfileResult.At(RayPoint.Outside(target.Limit));
            }
            if (tracks.Count > 0)
                return joined.Search(tracks, branch, target, options);
        }

        // With pseudo-observations there is no edge to stop a long step from landing on a far branch, so the walk is traced.
        if (problem.NeverFalls)
            return joined.AscendFromEstimate(branch, target);
        double guess = Math.Min(Parabola.DistanceTo(target, problem.Fit.Units.Total), MaxFirstStep);
        ProfileResult result = EndAtDomain(branch, branch.Follow(target, guess));
        if (target.IsLevel && !options.IsForResample && problem.TracksBelow(target.Value, direction, options) is [var own, ..])
            result = TrackCrossing.First(own, branch, target, result);
        if (!target.IsLevel && !(options.IsForResample && result.Outcome == Outcome.Solved))
            result = SearchSurvey(branch, direction, target, result, options);
        result = EndAtDomain(branch, rivals.Improve(branch, target, result, options));
        return result.IsFound && problem.MayFall && !target.IsLevel && !target.IsFixed ? Scan(branch, target, result) : result;
    }

    /// <summary>The survey's tracks can make up for a stall only if it came after the estimate's own had risen out of reach.</summary>
    private ProfileResult SearchSurvey(
        Branch branch,
        ReadOnlySpan<double> direction,
        in RayTarget target,
        ProfileResult result,
        SolverOptions options
    )
    {
        IReadOnlyList<Track> tracks = branch.Problem.TracksBelow(
            result.IsFound ? result.Point.Value : Survey.Ceiling,
            direction,
            options
        );
        if (tracks.Count == 0)
            return result;
        best.CopyFrom(branch.Point);
        for (int k = 0; k < tracks.Count && (k == 0 || result.IsFound || !tracks[0].StalledOutwards); k++)
        {
            // Like a rival, a track that is lost leaves the others, unless it is known to be lower.
            ProfileResult found = crossing.Find(tracks[k], branch, target, result);
            if (!found.IsFound && result.IsFound && tracks[k].SettlesBelow(result.Point.Value))
                return ProfileResult.Stalled;
            Keep(branch, target, found, ref result);
        }
        branch.MoveTo(best);
        return result;
    }

    /// <summary>
    /// The preimage nearest θ is the last point of the ray that is short of the target. This traces the branch on towards θ. Without
    /// nuisance parameters any point can be probed, so it also looks across gaps.
    /// </summary>
    private ProfileResult Scan(Branch branch, in RayTarget target, ProfileResult result)
    {
        double from = branch.Point.Distance,
            ratio = target.Limit / from,
            traced = 0;
        int count = branch.Problem.HasNuisance
            ? 0
            : (int)Doubles.Clamp(Math.Ceiling(Math.Log(ratio) / ScanStep), 1, MaxScanPoints);
        best.CopyFrom(branch.Point);
        for (
            int i = RayRootFinder.IsAtEdge(from, branch.Point.Slope) || double.IsInfinity(result.Point.InverseSlope) ? 1 : 0;
            i <= count;
            i++
        )
        {
            double t = i == count && i > 0 ? target.Limit : from * Math.Pow(ratio, (double)i / Math.Max(1, count));
            if (
                i > 0
                && (t <= traced || (t == target.Limit ? Visit(branch, t).Outcome : branch.Probe(t).Outcome) != Outcome.Solved)
            )
            {
                continue;
            }
            tracer.Trace(branch, scanned, new(Math.Max(from, traced), Math.Max(t, target.Limit)), branch.Point.Value + ScanRise);
            if (scanned.StalledOutwards && scanned.Last.Slope < 0)
                return ProfileResult.Stalled;
            traced = scanned.Last.Distance;
            if (i > 0 || HasFall(scanned))
                Keep(branch, target, crossing.Find(scanned, branch, target, result), ref result);
        }
        branch.MoveTo(best);
        return result;
    }

    private static bool HasFall(Track track)
    {
        for (int i = 0; i < track.Count; i++)
        {
            if (track[i].Slope < 0)
                return true;
        }
        return false;
    }

    private void Keep(Branch branch, in RayTarget target, ProfileResult candidate, ref ProfileResult result)
    {
        if (candidate.Outcome != Outcome.Solved || !candidate.Beats(result, target, Margin))
            return;
        result = candidate;
        best.CopyFrom(branch.Point);
    }
}
