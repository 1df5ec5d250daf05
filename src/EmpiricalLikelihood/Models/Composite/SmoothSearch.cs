using EmpiricalLikelihood.Numerics;
using EmpiricalLikelihood.Solvers;

namespace EmpiricalLikelihood.Models;

/// <summary>A quantity's extremes where the samples' parameters move smoothly: a climb from the delta method's point, and then from others.</summary>
internal sealed class SmoothSearch : ExtremeSearch
{
    /// <summary>Nearer the estimate than this many standard errors, a search would see only rounding, and the delta method is exact.</summary>
    private const double LeastRoot = 1e-7;

    /// <summary>A score that is higher by this share belongs to another maximum.</summary>
    private const double OtherPeak = 1e-8;

    /// <summary>A least level at which the score is still this far from the goal is only where the function ceased to exist.</summary>
    private const double Miss = 1e-6;

    /// <summary>The maximum jumps where the region meets a point like 0/0. Climbs that pass nearer to it than this are slow, and unsure.</summary>
    private const double JumpTolerance = 1e-7;

    /// <summary>By this share inside a least radius, its own maximum is short of the goal, even if it jumps there.</summary>
    private const double JustInside = 2 * JumpTolerance;

    /// <summary>A score this far beyond the goal shows that the level is too high, whatever other maxima there are.</summary>
    private const double ClearlyBeyond = 0.01;

    /// <summary>In a large region the delta method's starts are poor, so rivals are also sought at these shares of its radius.</summary>
    private static readonly double[] RivalShares = [1, 0.7, 0.5];

    private readonly BallAscent ascent,
        ascentByNormal;

    public SmoothSearch(CompositeProblem problem, int side, SolverOptions options)
        : base(problem, side, options) =>
        (ascent, ascentByNormal) = (
            new(problem, Altimeter, options, byNormal: false),
            new(problem, Altimeter, options, byNormal: true)
        );

    private bool SeeksRivals => !Options.IsForResample && (!Composition.IsLinear || ShareScan.Suits(Problem));

    public override Extreme Highest(double level, Height goal) =>
        Highest(Math.Sqrt(level), goal, ascent.Climb(First(Math.Sqrt(level)), Math.Sqrt(level), goal, goal));

    /// <summary>Follows one maximum to the goal. Only if another is higher there does the search begin again, with all of them.</summary>
    public override (double Level, Extreme Point) LeastLevel(Height goal, double ceiling)
    {
        double wald = Math.Abs(goal.Value - Altimeter.Start.Value) / Altimeter.Error;
        if (
            goal.Turns == 0
            && wald < LeastRoot
            && Array.TrueForAll(Composition.Samples, sample => sample.Freedom == Freedom.Smooth)
        )
        {
            return (wald * wald, new(goal, DeltaPoint(wald)));
        }

        double n = Problem.Model.EffectiveSampleSize,
            guess =
                Math.Sqrt(n)
                * Parabola.DistanceTo(
                    RayTarget.Preimage(Doubles.Clamp(wald, LeastRoot, Math.Sqrt(n)) / Math.Sqrt(n), Problem.Gamma),
                    n
                );
        double limit = Math.Sqrt(ceiling);
        var (root, peak) = FindRoot(goal, guess, limit, rival: null);
        if (SeeksRivals && root > 0 && FindRival(goal, Math.Min(root, limit)) is { } rival)
            (root, peak) = FindRoot(goal, guess, limit, rival);

        bool isMissed = Altimeter.Difference(goal, peak.Height) > Miss;
        return
            (isMissed && peak.Obstacle is not null)
            || (
                Problem.Gamma.IsConstant && peak.IsAtEdge && peak.Slope * root < OtherPeak * Math.Abs(Altimeter.Score(goal.Value))
            )
            ? (double.PositiveInfinity, peak)
            : (root * root, peak with { Obstacle = null });
    }

    /// <summary>Another maximum that reaches the goal within a smaller radius; null if none is found.</summary>
    private Peak? FindRival(Height goal, double root)
    {
        root *= 1 - JustInside;
        Peak highest = Highest(root, goal, ascent.Climb(First(root), root, Height.Unreachable, goal));
        return RivalShares
            .Select(share => share == 1 ? highest : Highest(share * root, goal, highest))
            .FirstOrDefault(rival => rival.Height.Reaches(goal));
    }

    /// <summary>The z at which the quantity would be highest if it were linear.</summary>
    private double[] DeltaPoint(double root) => Array.ConvertAll(Problem.Model.Axes[0], part => Altimeter.Side * root * part);

    private double[] First(double root) => [.. RootChart.StartFrom(Problem, DeltaPoint(root)), 0];

    /// <summary>An earlier climb's end, as the start at another radius.</summary>
    private double[] Again(Peak peak, double root) =>
        [
            .. RootChart.StartFrom(Problem, [.. peak.Variable.Take(peak.Roots.Length).Select(part => root * part)]),
            root * peak.Variable[^1],
        ];

    /// <summary>
    /// The root of the least level, and the maximum there. Once a rival is known, it is followed too,
    /// and others are sought at each level.
    /// </summary>
    private (double Root, Peak Peak) FindRoot(Height goal, double guess, double limit, Peak? rival)
    {
        Peak? last = null;
        var peaks = new Dictionary<double, Peak>();
        Height enough = goal with { Value = goal.Value + Math.Abs(goal.Value - Altimeter.Start.Value) + Altimeter.Error };
        double root = Crossing.Find(
            Gap,
            Altimeter.Difference(Altimeter.Start, goal),
            guess,
            limit,
            Options.Tolerance,
            Options.MaxIterations,
            JumpTolerance
        );
        return (root, peaks.TryGetValue(root, out Peak? atRoot) ? atRoot : last!);

        (double, double) Gap(double r)
        {
            bool isWarm =
                rival is null && last is { Obstacle: null } && last.Height.Turns == goal.Turns && !last.Height.Reaches(enough);
            last = ascent.Climb(isWarm ? Again(last!, r) : First(r), r, goal, enough);
            if (rival is not null)
            {
                Peak followed = (rival.ByNormal ? ascentByNormal : ascent).Climb(Again(rival, r), r, goal, enough);
                last = Beats(followed, last) ? followed : last;
                last = Altimeter.Difference(last.Height, goal) > ClearlyBeyond ? last : Highest(r, enough, last);
                rival = last.Height.Reaches(goal) ? last : rival;
            }
            peaks[r] = last;
            double gap = Altimeter.Difference(last.Height, goal);
            return last.Obstacle is not null ? (Math.Abs(gap), double.NaN)
                : last.Height.Turns != goal.Turns || last.Height.Reaches(enough) ? (gap * double.PositiveInfinity, double.NaN)
                : (gap, last.Slope);
        }
    }

    private Peak Highest(double root, Height enough, Peak peak)
    {
        if (!SeeksRivals || IsOver(peak))
            return peak;
        foreach (double[] start in Starts(peak, root))
        {
            if (ascent.Climb(start, root, peak.Height, enough) is var rival && (IsOver(rival) || Beats(rival, peak)))
            {
                peak =
                    IsOver(rival) || rival.Obstacle is not null
                        ? rival
                        : ascent.Climb(rival.Variable, root, Height.Unreachable, enough);
            }
            if (IsOver(peak))
                return peak;
        }
        return OverHorns(root, enough, peak);

        // One sample's endless region can take the quantity to infinity, while another's holds a pole with more values beyond it.
        bool IsOver(Peak found) =>
            found.Height.Reaches(enough)
            || (Altimeter.IsSummit(found.Height) && (found.Height.Turns > 0 || !Problem.IsAugmented));
    }

    /// <summary>Beside a pole or an obstacle that is known, a walk round the region would only lead there again.</summary>
    private IEnumerable<double[]> Starts(Peak peak, double root)
    {
        IEnumerable<double[]> starts = ShareScan.Suits(Problem)
            ? new ShareScan(Problem, Altimeter, root, Options).Starts(peak)
            : [];
        if (Composition.IsLinear)
            return starts;
        starts = OtherStarts.For(Problem, Altimeter, peak, root).Concat(starts);
        return peak is not { Height.Turns: 0, Obstacle: null } ? starts
            : CircleScan.Suits(Composition) ? starts.Concat(new CircleScan(Problem, Altimeter, root, Options).Starts(peak))
            : starts.Concat(new PoleStarts(Problem, Altimeter, root, Options).Starts(peak));
    }

    /// <summary>A ray stops at the first contour that it meets, but the farthest point along a normal can be on a horn beyond that.</summary>
    private Peak OverHorns(double root, Height enough, Peak peak)
    {
        if (!Problem.MayHaveHorns || peak.ByNormal || !peak.IsFinite)
            return peak;

        // Most regions have none, and the first point shows it.
        double[] start = Normals(peak);
        Peak first = ascentByNormal.Climb(start, root, Height.Unreachable, enough: Height.Lowest);
        return Beats(first, peak) && ascentByNormal.Climb(start, root, Height.Unreachable, enough) is { Obstacle: null } rival
            ? rival
            : peak;
    }

    /// <summary>A peak's variable, with the part of each sample that may have horns turned along the quantity's gradient.</summary>
    private double[] Normals(Peak peak)
    {
        double[] turned = [.. peak.Variable],
            gradient = Composition.Gradient(0, peak.Theta, Altimeter.Side * peak.Height.Value);
        for (int j = 0; j < Composition.Samples.Length; j++)
        {
            Span<double> part = Composition.Part(j, turned);
            var normal = new double[part.Length];
            Composition.Samples[j].Coordinates.WriteWhiteCovector(Composition.Part(j, gradient), normal);
            if (Composition.Samples[j].MayHaveHorns && Vectors.Normalize(normal) is > 0 and < double.PositiveInfinity)
                Vectors.Scale(normal, Altimeter.Side * Vectors.Length(part), part);
        }
        return turned;
    }

    private bool Beats(Peak rival, Peak peak) =>
        Altimeter.Difference(rival.Height, peak.Height) > OtherPeak * Math.Abs(Altimeter.Score(peak.Height.Value));
}
