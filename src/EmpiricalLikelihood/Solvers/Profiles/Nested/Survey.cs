using System.Collections.Concurrent;

namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// Where else the profile of a single quantity is low, on both sides of the estimate. Tests and confidence sets both take the lower
/// envelope of its tracks, and so agree. Immutable, and the same whatever was asked first.
/// </summary>
/// <remarks>
/// The <see cref="Anchors"/> are cheap. Most models have none that is low, and are never traced. A small sample of a
/// <see cref="NestedProblem.IsLocal"/> problem always is, since an untraced walk can step over a pole.
/// </remarks>
internal sealed class Survey(NestedProblem problem, SolverOptions firstOptions)
{
    /// <summary>Above this statistic, p-values are below 1e-9 and branches are not followed.</summary>
    public const double Ceiling = 40;

    /// <summary>In white units. A profile that has a limit is near it here, and beyond, the values of a product lose their digits.</summary>
    public const double Horizon = 1e4;

    /// <summary>Rivals are looked for up to this statistic, which is above the critical value of a 99.5% set.</summary>
    public const double HighestRivalLevel = 8;

    /// <summary>The profile may dip between anchors, so it is traced for levels above this share of the lowest.</summary>
    private const double Caution = 0.25;

    /// <summary>Statistics at one distance that differ by less than this share are on the same branch.</summary>
    private const double SameValue = 1e-5;

    /// <summary>More tracks than this are noise on a plateau.</summary>
    private const int MaxTracks = 16;

    /// <summary>On each side of the usual critical values.</summary>
    private static readonly double[] RivalLevels = [2, HighestRivalLevel];

    private readonly Anchors? anchors =
        problem.IsLocal && Sweep.IsSmall(problem.Fit.Units) ? null : new(problem, Standard(firstOptions));

    /// <summary>The tracks by side: of a local problem, whose sides are traced apart, and of any other.</summary>
    private readonly ConcurrentDictionary<int, List<Track>> joined = new();
    private Dictionary<int, List<Track>>? all;

    /// <summary>The tracks on one side, the estimate's own first; none if the profile is not this low anywhere else.</summary>
    public IReadOnlyList<Track> TracksBelow(double level, double side, SolverOptions options)
    {
        if (anchors is not null && !(level >= Caution * anchors.Lowest))
            return [];
        int sign = Math.Sign(side);
        if (!problem.IsLocal)
            return (all ??= TraceAll(Standard(options)))[sign];
        return joined.TryGetValue(sign, out List<Track>? tracks) ? tracks : joined[sign] = TraceJoined(sign, Standard(options));
    }

    /// <summary>Whether two statistics at one distance are on the same branch.</summary>
    public static bool AreSame(double statistic, double other) => Math.Abs(other - statistic) <= SameValue * (1 + statistic);

    /// <summary>Whether a point is joined to the estimate: by a domain with no poles, along its track, or by a line of weights.</summary>
    public static bool IsJoined(Track track, BranchPoint point, Branch branch, SolverOptions options)
    {
        NestedProblem problem = branch.Problem;
        bool hasNoPoles = problem.Fit.Equations.Landscape == Landscape.Continuous && !problem.Model.IsAugmented;
        if (hasNoPoles || track.BeginsAtEstimate(problem.Fit.Units.Total))
            return true;
        using var detour = Detour.Rent(problem, options);
        return detour.Joins(branch, point);
    }

    /// <summary>The survey is shared by likelihoods with any options, so it takes only their threads, which change no bit.</summary>
    private static SolverOptions Standard(SolverOptions options) => new(maxDegreeOfParallelism: options.MaxDegreeOfParallelism);

    private static bool IsOn(Track track, BranchPoint point, Branch branch)
    {
        if (point.Distance < track[0].Distance || point.Distance > track.Last.Distance)
            return false;
        branch.MoveTo(track[track.IndexBefore(point.Distance)]);
        return branch.Probe(point.Distance) is { IsSolved: true } probe && AreSame(point.Value, probe.Value);
    }

    /// <summary>The estimate's own branch, and the rivals of each track that lead back to the estimate without passing the ceiling.</summary>
    private List<Track> TraceJoined(int side, SolverOptions options)
    {
        using var branch = Branch.Rent(problem, [side], options);
        branch.IsExploring = true;
        List<Track> tracks = [];
        if (Estimate(side).Visit(branch))
            Add(branch, tracks, followsFolds: !problem.NeverFalls);

        // A branch that is lost on its way back from a fold is noise, where the model degenerates.
        tracks.RemoveAll(track => track.StalledInwards);
        for (int k = 0; k < tracks.Count; k++)
        {
            if (problem.NeverFalls)
                tracks[k].CutFall();
            else
                tracks[k].CutLostFall();
            foreach (BranchPoint rival in Rivals(tracks[k], side, branch, options))
            {
                branch.MoveTo(rival);
                if (Add(branch, tracks, followsFolds: false) is { } track && !IsJoined(track, rival, branch, options))
                    tracks.Remove(track);
            }
        }
        return tracks;
    }

    private Anchor Estimate(int side) => new(side, 0, new double[problem.Model.Coordinates - 1]);

    private Dictionary<int, List<Track>> TraceAll(SolverOptions options)
    {
        Dictionary<int, List<Track>> sides = new() { [-1] = [], [1] = [] };
        using var branch = Branch.Rent(problem, [1], options);
        branch.IsExploring = true;
        foreach (Anchor anchor in anchors!.All.Prepend(Estimate(1)))
            Add(anchor, branch, sides);
        foreach (int side in sides.Keys.Where(side => sides[side].Count > 0))
        {
            foreach (BranchPoint rival in Rivals(sides[side][0], side, branch, options))
                Add(Anchor.At(side, rival), branch, sides);
        }
        return sides;
    }

    /// <summary>The points at which a track first passes each of the rivals' levels, or ends.</summary>
    private static IEnumerable<BranchPoint> Stations(Track track)
    {
        for (int i = 0, next = 0; i < track.Count && next < RivalLevels.Length; i++)
        {
            if (track[i].Value < RivalLevels[next] && i + 1 < track.Count)
                continue;
            next = RivalLevels.Count(level => level <= track[i].Value);
            yield return track[i];
        }
    }

    /// <summary>The other minima that the rival searches find at a track's stations.</summary>
    private static List<BranchPoint> Rivals(Track track, int side, Branch branch, SolverOptions options)
    {
        branch.Aim([side]);
        return
        [
            .. Stations(track)
                .SelectMany(point => RivalSearch.Beside(point, branch, options))
                .Where(rival => rival.Value < Ceiling),
        ];
    }

    /// <summary>A valley that reaches a distance of 0 goes on to the other side.</summary>
    private static void Add(Anchor anchor, Branch branch, Dictionary<int, List<Track>> sides)
    {
        if (!anchor.Visit(branch) || branch.Point.Value >= Ceiling || Add(branch, sides[anchor.Side]) is not { } track)
            return;
        if (track[0].Distance == 0 && Anchor.At(-anchor.Side, track[0]).Visit(branch))
            Add(branch, sides[-anchor.Side]);
    }

    /// <summary>Traces the branch from its present point, unless that is on a track already.</summary>
    private static Track? Add(Branch branch, List<Track> side, bool followsFolds = true)
    {
        BranchPoint start = new BranchPoint().CopyFrom(branch.Point);
        if (side.Count >= MaxTracks || side.Exists(track => IsOn(track, start, branch)))
            return null;
        var (tracer, folds) = (new Tracer(), new List<BranchPoint>());
        branch.MoveTo(start);
        Track traced = tracer.Trace(
            branch,
            new(),
            new(0, Math.Max(Horizon, start.Distance)),
            Ceiling,
            followsFolds ? folds : null
        );
        side.Add(traced);

        // The branch that this one fell into also runs back the way it came.
        foreach (BranchPoint fold in folds.Take(MaxTracks - side.Count))
        {
            branch.MoveTo(fold);
            Segment back =
                fold.Distance > start.Distance ? new(0, fold.Distance) : new(fold.Distance, Math.Max(Horizon, fold.Distance));
            side.Add(tracer.Trace(branch, new(), back, Ceiling));
        }
        return traced;
    }
}
