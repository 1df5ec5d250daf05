namespace EmpiricalLikelihood.Models;

/// <summary>A quantity's extremes where the samples' parameters move smoothly: from the estimate, and then from a few other starts.</summary>
internal sealed class FunctionSearch : ExtremeSearch
{
    /// <summary>A least level at which the score is still this far from the goal is only where the function ceased to exist.</summary>
    private const double Miss = 1e-6;

    /// <summary>The error allowed in a least level's root where the maximum jumps, as it does at a point like 0/0.</summary>
    private const double JumpTolerance = 1e-8;

    /// <summary>Two places that differ by less than the first share are one, and a search's last step is below the second.</summary>
    private const double Rounding = 1e-9,
        LastStep = 1e-3;

    private readonly NewtonSearch search = NewtonSearch.Rent();
    private readonly FunctionStarts starts;

    /// <summary>Whether the samples are at a maximum, from which that of a nearby level can be found.</summary>
    private bool isAtMaximum;

    /// <summary>The start that last led to the highest maximum.</summary>
    private Func<double, bool>? best;

    public FunctionSearch(CompositeProblem problem, int side, SolverOptions options)
        : base(problem, side, options)
    {
        problem.AddSamples(search, options);
        starts = new(problem, Poles, search, options);
    }

    public override Extreme Highest(double level, Height goal)
    {
        var seen = Doubts.None;
        Extreme first = Maximize(level, goal, starts.FromEstimate);
        var others = starts.Others(level, first.Position).Select(other => (Start: other, Point: Maximize(level, goal, other)));
        (best, Extreme highest) = Multistart.Best(
            others.Prepend((starts.FromEstimate, first)),
            (found, known) => Beats(found.Point, known.Point),
            known => known.Point.Undefined is not null || known.Point.Height.Reaches(goal) || Poles.IsSummit(known.Point.Height)
        );
        return highest with { Doubts = highest.Doubts | seen };

        bool Beats(Extreme found, Extreme known)
        {
            double gain = Poles.Difference(found.Height, known.Height) / Math.Abs(Poles.Score(known.Height.Value));
            bool areMaxima = ((found.Doubts | known.Doubts) & Doubts.Unfinished) == 0 && found.Height.Turns == known.Height.Turns;
            seen |= areMaxima && gain > ProfileResult.SameMinimum ? Doubts.OtherMinimum : Doubts.None;
            return gain > ProfileResult.SameMinimum || (found.Undefined is not null && found.Height != Height.Lowest);
        }
    }

    public override void Dispose()
    {
        search.Dispose();
        base.Dispose();
    }

    /// <summary>Newton's method for the root of the level at which one maximum reaches the goal: the highest found so far.</summary>
    public override (double Level, Extreme Point) LeastLevel(Height goal, double ceiling)
    {
        Func<double, bool> start = best ?? starts.FromEstimate;
        double n = Problem.Model.EffectiveSampleSize,
            wald = best is null ? Math.Abs(goal.Value - Poles.Start.Value) / Poles.Error : Math.Sqrt(ceiling),
            guess = Math.Sqrt(n) * Parabola.DistanceTo(RayTarget.Preimage(Math.Min(wald / Math.Sqrt(n), 1), Problem.Gamma), n);
        Height enough = goal with { Value = goal.Value + Math.Abs(goal.Value - Poles.Start.Value) + Poles.Error };
        Extreme last = null!;
        Extreme? passed = null;
        isAtMaximum = false;
        var (atZero, limit) = (Poles.Difference(Poles.Start, goal), Math.Sqrt(ceiling));
        double root = RootFinder.Find(Excess, atZero, guess, limit, Options.Tolerance, Options.MaxIterations, JumpTolerance);

        bool isSmooth = Math.Abs(Poles.Difference(last.Height, goal)) < Miss;
        Extreme point = isSmooth || double.IsInfinity(root) ? last : passed ?? last;
        if (point.Undefined is not null && Poles.Difference(goal, point.Height) > Miss)
            return (double.PositiveInfinity, point with { UndefinedFrom = root * root });

        // A value on the hull's edge is reached only by rounding.
        bool isOnEdge =
            Problem.Gamma.IsConstant
            && point.Slope > 0
            && root * root * point.Slope < Rounding * Math.Abs(goal.Value - Poles.Start.Value)
            && root * root > ProfileResult.FarLevel;
        Doubts doubts = point.Doubts | (passed?.Doubts & Doubts.Jump ?? 0);
        return (isOnEdge ? double.PositiveInfinity : root * root, point with { Undefined = null, Doubts = doubts });

        (double, double) Excess(double r)
        {
            last = Maximize(r * r, enough, isAtMaximum ? _ => true : start);
            if (last.Height == Height.Lowest)
                last = Maximize(r * r, enough, start);
            double excess = Poles.Difference(last.Height, goal);
            passed = excess >= 0 || last.Undefined is not null ? last : passed;
            return last.Undefined is not null || (excess >= 0 && !isAtMaximum) ? (double.PositiveInfinity, double.NaN)
                : last.Height.Turns != goal.Turns ? (excess * double.PositiveInfinity, double.NaN)
                : (excess, 2 * r * last.Slope * Poles.ScoreSlope(last.Height.Value));
        }
    }

    /// <summary>The local maximum that a start leads to.</summary>
    private Extreme Maximize(double level, Height goal, Func<double, bool> start)
    {
        var quantity = new FunctionConstraint(Problem, Poles, level, goal);
        ProfileResult result = start(level)
            ? search.Solve(quantity, RayTarget.Level(level), Options.StoppingRule())
            : ProfileResult.Stalled;
        isAtMaximum = result.IsConverged && !quantity.IsMet && result.Point.InverseSlope is > 0 and < double.PositiveInfinity;
        Extreme? maximum = result.IsFound && !quantity.IsMet ? AtAim(quantity, level, result) : null;
        if (maximum is not null && !(Poles.Difference((quantity.Best ?? maximum).Height, maximum.Height) > Miss))
            return maximum with { Doubts = maximum.Doubts | quantity.Doubts | result.Doubts };

        Doubts doubts = quantity.Doubts | (quantity.IsMet ? Doubts.None : Doubts.Unfinished);
        return (quantity.Best ?? new(Height.Lowest, new double[Composition.Parameters])) with { Doubts = doubts };
    }

    /// <summary>The point that the search's last step would reach, unless that is no answer.</summary>
    private Extreme? AtAim(FunctionConstraint quantity, double level, ProfileResult result)
    {
        NewtonDirection step = search.Direction;
        bool isEndless = double.IsInfinity(result.Point.Distance);
        if (!isEndless && Math.Abs(result.Point.Distance - step.Aim.Distance) > LastStep * Vectors.Length(step.Position))
            return null;

        double[] end = new double[Composition.Parameters];
        double gamma = Problem.Gamma.At(level),
            outward = 0;
        double distance = step.Profile.StandardError > 0 ? result.Point.Distance : step.Profile.Distance;
        step.WritePosition(isEndless ? PoleCounter.Endless : distance, end);
        if (Poles.At(Composition.Theta(end, gamma), isEndless, quantity.Last) is not { } height)
            return null;
        for (int k = 0; k < end.Length; k++)
        {
            var (least, greatest) = quantity.Range(k);
            if (Math.Min(end[k] - least, greatest - end[k]) > Rounding * Math.Abs(end[k]))
                outward += quantity.Rows[k] * end[k];
        }

        return new(height, step.Profile.IsNearEdge || isEndless ? step.Position.Span.ToArray() : end)
        {
            Slope = quantity.Steepness * (gamma * result.Point.InverseSlope + Problem.Gamma.Slope(level) * outward),
            Doubts = isEndless && !Composition.IsLinear ? Doubts.Unbounded : Doubts.None,
        };
    }
}
