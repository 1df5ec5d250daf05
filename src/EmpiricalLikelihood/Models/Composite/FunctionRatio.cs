using EmpiricalLikelihood.Data;
using EmpiricalLikelihood.Solvers;

namespace EmpiricalLikelihood.Models;

/// <summary>
/// The statistic of a single quantity ψ: the least level whose region of θ, once expanded, holds a point with that value. So its
/// confidence set is the quantity's range over the region, and both come from the same search for an extreme.
/// </summary>
internal sealed class FunctionRatio : LikelihoodRatio
{
    /// <summary>Below the first, rounding could hide which route arrives. Most statistics that matter are below the second.</summary>
    private const double LeastTrialLevel = 1,
        UsualLevel = 20;

    /// <summary>Most statistics are less than the first of these multiples of Wald's, and few are more than the second.</summary>
    private const double LikelyMultiple = 2,
        WaldMultiple = 10;

    /// <summary>The least ratio of one trial level to the one before, which doubles the region.</summary>
    private const double LevelGrowth = 4;

    /// <summary>In standard errors. A climb stops this short of a least value, which for a square would leave out 0 itself.</summary>
    private const double Resolution = 1e-10;

    private const int MaxBisections = 12;

    private readonly CompositeProblem problem;
    private readonly BoundedRegions regions;

    public FunctionRatio(CompositeProblem problem)
    {
        (this.problem, regions) = (problem, new(problem));
        if (problem.Model.HasSteps)
            StepSearch.Check(problem.Composition);
    }

    private double Estimate => problem.Model.Linear.Estimate[0];

    public override double Statistic(ReadOnlySpan<double> theta, SolverOptions options, StatisticDetails? details = null)
    {
        var (level, point) =
            theta[0] == Estimate ? (0, new(default, new double[problem.Composition.Parameters])) : LeastLevel(theta[0], options);
        regions.RequireBelow(level, options);
        if (double.IsInfinity(level))
            return point.Obstacle is null ? level : throw Undefined(point);
        if (details is not null)
            new RootChart(problem, options, point.ByNormal).Explain(point.Roots, level, details);
        return level;
    }

    public override bool Covers(ReadOnlySpan<double> theta, double level, SolverOptions options)
    {
        if (theta[0] == Estimate)
            return true;
        regions.Require(level, options);
        Route direct = DirectRoute(theta[0], options);
        Extreme end = direct.Farthest(level);
        if (end.Height.Reaches(direct.Goal) || RouteThroughPole(theta[0], options)?.Arrives(level) == true)
            return true;
        return end.Obstacle is null ? false : throw Undefined(end);
    }

    public override ValueRange[] Set(Model model, double level, int side, SolverOptions options)
    {
        ValueRange[] set = ValueRange.Union([.. Passed(-1, level, side <= 0, options), .. Passed(1, level, side >= 0, options)]);

        // What a search has missed cannot add to the whole line.
        if (set[0] != ValueRange.Whole)
            regions.Require(level, options);
        if (problem.MayMissExtremes)
            new SetAgreement(value => Statistic([value], options), level, Estimate).Require(set, side);
        return set;
    }

    public override double BoundaryDistance(ReadOnlySpan<double> direction, double level, SolverOptions options)
    {
        regions.Require(level, options);
        ValueRange passed = Passed(Math.Sign(direction[0]), level, isNeeded: true, options)[0];
        return Math.Abs(problem.Model.Coordinates.WhiteDisplacement([passed.Upper - passed.Lower])[0]);
    }

    /// <summary>The values on the way from the estimate to the extreme on one side, and then any beyond a pole.</summary>
    private ValueRange[] Passed(int side, double level, bool isNeeded, SolverOptions options)
    {
        double far = side * double.PositiveInfinity;
        if (Estimate == far || (!isNeeded && problem.Composition.IsLinear))
            return [new(Estimate, Estimate)];
        ExtremeSearch search = Search(side, options);
        Extreme end = search.Highest(level, Height.Unreachable);
        if (isNeeded && end.Obstacle is not null)
            throw Undefined(end);
        bool isZero = Math.Abs(end.Height.Value) < Resolution * Math.Min(search.Altimeter.Error, Math.Abs(Estimate));
        double value = isZero ? 0 : side * end.Height.Value;
        return end.Height.Turns switch
        {
            0 => [ValueRange.Between(Estimate, value)],
            1 when Math.Abs(value - Estimate) < Resolution * search.Altimeter.Error => [ValueRange.Whole],
            1 => [ValueRange.Between(Estimate, far), ValueRange.Between(-far, value)],
            _ => [end.Height.Turns > 0 ? ValueRange.Whole : new(Estimate, Estimate)],
        };
    }

    /// <summary>Which of two routes arrives at the lower level, by a rough bisection below one at which the first does.</summary>
    private static bool Precedes(Route one, Route other, double level)
    {
        var (low, high) = (0.0, 2 * level);
        for (int step = 0; step < MaxBisections; step++)
        {
            double middle = (low + high) / 2;
            bool arrives = one.Arrives(middle);
            if (arrives != other.Arrives(middle))
                return arrives;
            (low, high) = arrives ? (low, middle) : (middle, high);
        }
        return false;
    }

    /// <summary>The lower of the two routes' levels. The longer route can end at a point like 0/0, which is slow to find.</summary>
    private (double Level, Extreme Point) LeastLevel(double value, SolverOptions options)
    {
        Route first = DirectRoute(value, options);
        if (RouteThroughPole(value, options) is not { } second)
            return first.LeastLevel();

        double cleared = 0;
        foreach (double level in TrialLevels(value))
        {
            Extreme end = second.Farthest(level);
            if (end.Height.Reaches(second.Goal))
            {
                (first, second, cleared) = Precedes(second, first, level) ? (second, first, 0) : (first, second, cleared);
                break;
            }
            if (end.Obstacle is not null || double.IsInfinity(end.Height.Value))
                break;
            cleared = level;
            if (first.Arrives(level))
                break;
        }
        var least = first.LeastLevel();
        return
            least.Level > cleared
            && second.Arrives(Math.Min(least.Level, problem.MaxLevel))
            && second.LeastLevel() is var other
            && other.Level < least.Level
            ? other
            : least;
    }

    /// <summary>
    /// Rising levels at which to see which route arrives. A small sample's search is slow and unsure at a level far above its size, so they
    /// get there only by steps.
    /// </summary>
    private IEnumerable<double> TrialLevels(double value)
    {
        double n = problem.Model.EffectiveSampleSize,
            distance = problem.Model.Coordinates.WhiteDisplacement([value - Estimate])[0],
            wald = n * distance * distance,
            last = Math.Min(Math.Max(WaldMultiple * wald, UsualLevel), problem.MaxLevel),
            level = Doubles.Clamp(LikelyMultiple * wald, LeastTrialLevel, UsualLevel);
        yield return level;
        while (level < last)
        {
            level = Math.Min(last, Math.Max(level * (LevelGrowth + level / n), Math.Min(LikelyMultiple * wald, n)));
            yield return level;
        }
    }

    private Route DirectRoute(double value, SolverOptions options)
    {
        int side = value < Estimate ? -1 : 1;
        return new(Search(side, options), new(0, side * value), problem.MaxLevel);
    }

    /// <summary>The way that starts in the other direction. A resample is spared it, unless it has crossed a pole itself.</summary>
    private Route? RouteThroughPole(double value, SolverOptions options)
    {
        int side = value < Estimate ? 1 : -1;
        return
            problem.Composition.IsLinear
            || (options.IsForResample && problem.Model.TurnsToTruth == 0)
            || double.IsInfinity(Estimate)
            ? null
            : new(Search(side, options), new(1, side * value), problem.MaxLevel);
    }

    private ExtremeSearch Search(int side, SolverOptions options) =>
        problem.Model.HasSteps ? new StepSearch(problem, side, options) : new SmoothSearch(problem, side, options);

    private Exception Undefined(Extreme end) =>
        double.IsNaN(problem.Composition.Value(0, end.Obstacle!))
            ? problem.Composition.Quantities[0].Undefined(end.Obstacle!)
            : regions.Refusal();
}
