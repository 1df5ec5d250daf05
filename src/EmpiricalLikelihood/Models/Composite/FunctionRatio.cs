namespace EmpiricalLikelihood.Models;

/// <summary>
/// The statistic of a single quantity ψ: the least level whose region of θ, once expanded, holds a point with that value. So its
/// confidence set is the quantity's range over the region, and both come from the same search for an extreme.
/// </summary>
internal sealed class FunctionRatio : LikelihoodRatio
{
    /// <summary>In standard errors. A search stops this short of a least value, which for a square would leave out 0 itself.</summary>
    private const double Resolution = 1e-8;

    /// <summary>Another way to a value counts if it is lower by this share, and the level is above the second, where rounding cannot mislead.</summary>
    private const double Margin = 1e-5,
        LeastContested = 1e-6;

    private readonly CompositeProblem problem;

    public FunctionRatio(CompositeProblem problem)
    {
        this.problem = problem;
        if (problem.Model.HasSteps)
            StepSearch.Check(problem.Composition);
    }

    private double Estimate => problem.Model.Linear.Estimate[0];

    public override double Statistic(ReadOnlySpan<double> theta, SolverOptions options, StatisticDetails? details = null)
    {
        var (level, point) =
            theta[0] == Estimate ? (0, new(default, new double[problem.Composition.Parameters])) : LeastLevel(theta[0], options);
        if (point.UndefinedFrom > (options.Findings is null ? ProfileResult.FarLevel : LeastContested))
            (level, point) = (point.UndefinedFrom, point with { Undefined = null, Doubts = Doubts.Undefined });

        Accept(point, level, options);
        if (details is not null && Doubles.IsFinite(level))
            problem.Explain(point.Position, level, options, details);
        return level;
    }

    public override bool Covers(ReadOnlySpan<double> theta, double level, SolverOptions options)
    {
        var (value, side) = (theta[0], theta[0] < Estimate ? -1 : 1);
        if (value == Estimate)
            return true;
        using ExtremeSearch direct = Search(side, options);
        Extreme end = direct.Highest(level, Goal(direct, value));
        if (end.Height.Reaches(Goal(direct, value)))
            return true;
        Height beyondPole = new(1, -side * value);
        using ExtremeSearch? around = MayPassPole(options) ? Search(-side, options) : null;
        if (around?.Highest(level, beyondPole).Height.Reaches(beyondPole) == true)
            return true;
        Accept(end, level, options);
        return false;
    }

    public override ValueRange[] Set(Model model, double level, int side, SolverOptions options) =>
        ValueRange.Union([.. Passed(-1, level, side <= 0, options), .. Passed(1, level, side >= 0, options)]);

    public override double BoundaryDistance(ReadOnlySpan<double> direction, double level, SolverOptions options)
    {
        ValueRange passed = Passed(Math.Sign(direction[0]), level, isNeeded: true, options)[0];
        return Math.Abs(problem.Model.Coordinates.WhiteDisplacement([passed.Upper - passed.Lower])[0]);
    }

    /// <summary>The values on the way from the estimate to the extreme on one side, and then any beyond a pole.</summary>
    private ValueRange[] Passed(int side, double level, bool isNeeded, SolverOptions options)
    {
        double far = side * double.PositiveInfinity;
        if (Estimate == far || (!isNeeded && problem.Composition.IsLinear))
            return [new(Estimate, Estimate)];

        using ExtremeSearch search = Search(side, options);
        Extreme end = search.Highest(level, Height.Unreachable);
        if (isNeeded || end.Height.Turns > 0)
            Accept(end, level, options);
        bool isZero = Math.Abs(end.Height.Value) < NearZero(search);
        double value = isZero ? 0 : side * end.Height.Value;
        return end.Height.Turns switch
        {
            0 => [ValueRange.Between(Estimate, value)],
            1 when Math.Abs(value - Estimate) < Resolution * search.Poles.Error => [ValueRange.Whole],
            1 => [ValueRange.Between(Estimate, far), ValueRange.Between(-far, value)],
            _ => [end.Height.Turns > 0 ? ValueRange.Whole : new(Estimate, Estimate)],
        };
    }

    /// <summary>
    /// A value can be reached directly or through a pole, and either way from several starts. So the first level found is checked against
    /// the extremes just below it.
    /// </summary>
    private (double Level, Extreme Point) LeastLevel(double value, SolverOptions options)
    {
        int side = value < Estimate ? -1 : 1;
        using ExtremeSearch direct = Search(side, options);
        var least = (problem.Model.HasSteps ? null : ContourSearch.Find(problem, value, options))
            ?? direct.LeastLevel(Goal(direct, value), problem.MaxLevel);
        bool isConvex =
            problem.Composition.IsLinear && !problem.IsAugmented && problem.Ratios.All(ratio => ratio is not EquationModel);
        if (!isConvex && !problem.Model.HasSteps && !options.IsForResample)
            least = Lower(direct, new(0, side * value), least);
        if (!MayPassPole(options))
            return least;
        using ExtremeSearch around = Search(-side, options);
        return Lower(around, new(1, -side * value), least);
    }

    /// <summary>Far out, a way is followed only if it passes a pole before the p-value is negligible, or if there is no other.</summary>
    private (double Level, Extreme Point) Lower(ExtremeSearch search, Height goal, (double Level, Extreme Point) known)
    {
        double below = Math.Min(known.Level * (1 - Margin), problem.MaxLevel);
        if (below < LeastContested)
            return known;
        Extreme end = search.Highest(Math.Min(below, ProfileResult.FarLevel), goal);
        bool mayArrive =
            goal.Turns > known.Point.Height.Turns
            && below > ProfileResult.FarLevel
            && (end.Height.Turns > 0 || double.IsInfinity(known.Level))
            && end.Undefined is null;
        if (!end.Height.Reaches(goal) && !mayArrive)
            return known;
        var (level, point) = search.LeastLevel(goal, below);
        return level < double.PositiveInfinity
            ? (level, point with { Doubts = point.Doubts | (end.Doubts & Doubts.OtherMinimum) })
            : known;
    }

    private double NearZero(ExtremeSearch search) => Resolution * Math.Min(search.Poles.Error, Math.Abs(Estimate));

    /// <summary>The height at which a value counts as reached directly.</summary>
    private Height Goal(ExtremeSearch search, double value) => new(0, value == 0 ? -NearZero(search) : search.Poles.Side * value);

    /// <summary>A resample is spared the way through a pole, unless it has crossed one itself.</summary>
    private bool MayPassPole(SolverOptions options) =>
        !problem.Composition.IsLinear
        && Doubles.IsFinite(Estimate)
        && (!options.IsForResample || problem.Model.TurnsToTruth != 0);

    private ExtremeSearch Search(int side, SolverOptions options) =>
        problem.Model.HasSteps ? new StepSearch(problem, side, options) : new FunctionSearch(problem, side, options);

    /// <summary>Notes what the search saw on its way to a point that the answer rests on, and throws if that is no answer.</summary>
    private void Accept(Extreme point, double level, SolverOptions options)
    {
        // The caller's own exception comes through here.
        if (point.Undefined is { } theta)
            throw problem.Composition.Quantities[0].Undefined(theta);
        Doubts doubts = point.Doubts | problem.OtherPieces(level) | (point.Height.Turns > 0 ? Doubts.Pole : Doubts.None);
        ProfileResult result = point.Height == Height.Lowest ? ProfileResult.Stalled : ProfileResult.At(new(0, level, 0), doubts);
        result.Accept(options, 1, "The function may not be smooth there.");
    }
}
