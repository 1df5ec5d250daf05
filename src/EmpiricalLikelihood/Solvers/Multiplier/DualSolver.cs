namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// Chooses the algorithm that finds l = 2 max Σ f log(1 + λ·g): <see cref="NewtonSolver"/> first, and where that stalls,
/// <see cref="AnalyticCentre"/> for a fixed point or <see cref="RayPath"/> for a target on a ray.
/// See docs/maintainers/solvers.md.
/// </summary>
/// <remarks>Trying Newton's method first gains 2× on the OEL statistic at 30 × 1, and 12× at 1,000,000 × 1.</remarks>
internal sealed class DualSolver : IDisposable
{
    /// <summary>A point this many radii away is outside the hull whatever the rounding, and may be too far to compute with.</summary>
    private const double SurelyOutside = 1.001;

    /// <summary>
    /// A target that seems this many standard deviations away, and may lie beyond every row, is too near the edge for
    /// Newton's method. Not trying gains up to 1.7× on an EEL statistic outside the hull at 1,000,000 × 1.
    /// </summary>
    private const double NewtonReach = 1.25;

    /// <summary>While every |λ·g| is below this, l = n t² is more exact than a pass, which rounds at the scale of the rows.</summary>
    private const double QuadraticReach = 1e-9;

    /// <summary>The least 1 + λ·g is about 1/n and its terms about |λ|, so up to this n |λ| it keeps five digits.</summary>
    private const double MaxCancellation = 1e11;

    /// <summary>From a coreset's answer the path needs a few passes. After this many, it is better begun afresh.</summary>
    private const int MaxPassesAfterCoreset = 100;

    private readonly NewtonSolver newton;
    private readonly InteriorPoint interior;
    private readonly RayPath path;
    private readonly Coreset coreset;
    private double[] multiplierStorage = [];
    private int dimension;

    public DualSolver()
    {
        (newton, interior, coreset) = (new(Moments), new(Moments), new(Moments));
        path = new(interior);
    }

    /// <summary>The passes over all the rows since the latest problem was begun. Its attempts share one cap.</summary>
    public int PassesSpent { get; private set; }

    private MomentSums Moments { get; } = new();

    private Span<double> Multiplier => multiplierStorage.AsSpan(0, dimension);

    public static DualSolver Rent() => ThreadLocalPool<DualSolver>.Rent();

    /// <summary>Solves for estimating values as they are, from a multiplier that may be empty.</summary>
    public DualSolution Solve(WeightedRows values, ReadOnlySpan<double> start, in StoppingRule rule)
    {
        Begin(values.Dimension, rule);
        if (start.IsEmpty)
            Multiplier.Clear();
        else
            start.CopyTo(Multiplier);
        Attempt attempt = TryNewton(new(values), RayTarget.At(0), 0, isWarm: true, rule);
        return attempt.IsStalled
            ? Solution(FindCentre(values, default, rule), values, rule, interior)
            : Solution(attempt, values, rule);
    }

    /// <summary>
    /// Solves at a distance along a ray from the mean of white rows. Whitening rounds, so near the hull's edge the
    /// answer comes from the <paramref name="exact"/> rows and point instead.
    /// </summary>
    public DualSolution SolveAt(in Ray ray, double distance, WeightedRows exact, ReadOnlySpan<double> point, in StoppingRule rule)
    {
        Attempt attempt = TryAt(ray, distance, rule);
        if (attempt.IsStalled)
            return Solution(FindCentre(exact, point, rule), exact, rule, interior) with { UsedExactRows = true };
        return Solution(attempt, ray.Rows, rule);
    }

    /// <summary>Finds a target along a ray from the mean of white rows. There is only one, as l rises along rays (Lemma 3.1).</summary>
    public DualSolution FindOnRay(in Ray ray, in RayTarget target, in StoppingRule rule)
    {
        if (target.IsFixed)
            return FindAtDistance(ray, target.Limit, rule);

        Attempt attempt = TryFromMean(ray, target, rule);
        if (!attempt.IsStalled)
            return Solution(attempt, ray.Rows, rule);

        if (Coreset.Suits(ray.Rows) && FindFromCoreset(ray, target, rule) is { Outcome: Outcome.Solved } solution)
            return solution;

        path.Start(ray.Rows, ray.Direction, isCentred: true, ray.Lean);
        return FollowPath(ray, target, rule.MaxIterations, rule);
    }

    /// <summary>Finds a target by Newton's method alone, for rows that are nearly white. It stalls near the hull's edge.</summary>
    public DualSolution FindOnRayByNewton(in Ray ray, in RayTarget target, in StoppingRule rule) =>
        Solution(TryFromMean(ray, target, rule), ray.Rows, rule);

    /// <summary>Solves the <see cref="PenalizedDual"/> of centred rows at a point.</summary>
    public DualSolution SolvePenalized(WeightedRows rows, ReadOnlySpan<double> point, double bandwidth, in StoppingRule rule)
    {
        Begin(rows.Dimension, rule);
        Attempt attempt = PenalizedDual.Find(interior, rows, point, bandwidth, rule);
        return new(attempt, rows, interior.Variables.Slice(0, dimension), interior, interior.Passes, rule.MaxIterations);
    }

    public void Dispose()
    {
        interior.Release();
        coreset.Release();
        ThreadLocalPool<DualSolver>.Return(this);
    }

    private void Begin(int problemDimension, in StoppingRule rule)
    {
        (Moments.Threads, dimension, PassesSpent) = (rule.Threads, problemDimension, 0);
        Buffers.Reserve(ref multiplierStorage, dimension);
    }

    private DualSolution FindAtDistance(in Ray ray, double distance, in StoppingRule rule)
    {
        Attempt attempt = TryAt(ray, distance, rule);
        bool needsInterior = attempt.IsStalled;
        if (needsInterior)
        {
            Span<double> point = stackalloc double[dimension];
            ray.PointAt(distance, point);
            attempt = FindCentre(ray.Rows, point, rule);
        }

        // dl/dt = −2n λ·direction.
        double inverseSlope = -0.5 / (ray.Rows.Total * Vectors.Dot(ray.Direction, Multiplier));
        var crossing = new RayPoint(distance, attempt.Point.Value, inverseSlope);
        return Solution(attempt with { Point = crossing }, ray.Rows, rule, needsInterior ? interior : null);
    }

    private DualSolution FindFromCoreset(in Ray ray, in RayTarget target, in StoppingRule rule)
    {
        Attempt few = coreset.Solve(ray.Rows, ray.Direction, target, rule);
        if (few.IsStalled)
            return Solution(few, ray.Rows, rule);

        // At the edge itself, only the rows that pin it matter, unless the others' weights are wanted.
        coreset.Path.WriteMultiplier(ray.Direction, Multiplier);
        if (coreset.Path.EndedAtEdge)
            return Solution(rule.Polished ? Attempt.Stalled : few, ray.Rows, rule);

        // One dimension cannot be ill conditioned, so Newton's cheaper passes will do until 1 + λ·g cancels.
        // This gains 1.8× on the worst EEL statistic outside the hull at 1,000,000 × 1.
        if (dimension == 1 && !rule.Polished && Math.Abs(Multiplier[0]) * ray.Rows.Total < MaxCancellation)
        {
            Attempt attempt = TryNewton(ray, target, coreset.Path.Distance, isWarm: true, Remaining(rule.MaxIterations, rule));
            if (!attempt.IsStalled)
                return Solution(attempt, ray.Rows, rule);
        }

        path.Resume(ray.Rows, ray.Direction, coreset.Path, coreset.Slacks);
        return FollowPath(ray, target, Math.Min(PassesSpent + MaxPassesAfterCoreset, rule.MaxIterations), rule);
    }

    private DualSolution FollowPath(in Ray ray, in RayTarget target, int cap, in StoppingRule rule)
    {
        // With frequencies in the billions, the path may only hover about its target. It then leaves Newton's method some passes.
        bool mayHover = path.Rounding * path.Rounding > rule.Tolerance;
        Attempt attempt = path.Follow(target, Remaining(mayHover ? cap / 2 : cap, rule));
        path.WriteMultiplier(ray.Direction, Multiplier);
        PassesSpent += interior.Passes;

        // A statistic that is small beside n has lost digits on the path. Newton's method keeps them, and now has a good start.
        if (attempt.IsStalled ? mayHover : !path.EndedAtEdge && path.Rounding > rule.Tolerance * attempt.Point.Value)
        {
            Attempt refined = TryNewton(ray, target, path.Distance, isWarm: true, Remaining(cap, rule));
            if (!refined.IsStalled)
                return Solution(refined, ray.Rows, rule);
            path.WriteMultiplier(ray.Direction, Multiplier);
        }
        return Solution(attempt, ray.Rows, rule, interior);
    }

    private Attempt FindCentre(WeightedRows rows, ReadOnlySpan<double> point, in StoppingRule rule)
    {
        Attempt attempt = AnalyticCentre.Find(interior, rows, point, Remaining(rule.MaxIterations, rule));
        interior.Variables.CopyTo(Multiplier);
        PassesSpent += interior.Passes;
        return attempt;
    }

    /// <summary>Begins a problem at a known distance.</summary>
    private Attempt TryAt(in Ray ray, double distance, in StoppingRule rule)
    {
        if (!(distance > SurelyOutside * ray.Radius))
            return TryFromMean(ray, RayTarget.At(distance), rule);
        Begin(ray.Direction.Length, rule);
        return Attempt.OutsideHull(distance);
    }

    /// <summary>Begins a problem on a ray from the mean of white rows, where l is about n t².</summary>
    private Attempt TryFromMean(in Ray ray, in RayTarget target, in StoppingRule rule)
    {
        Begin(ray.Direction.Length, rule);
        double n = ray.Rows.Total,
            t = Parabola.DistanceTo(target, n);
        if (t > NewtonReach && target.Limit > ray.Radius)
            return Attempt.Stalled;

        // The first Newton step from λ = 0 is known. That gains 1.75× on the OEL statistic at 100,000 × 10.
        Vectors.Scale(ray.Direction, -t / (1 + t * t), Multiplier);
        return t * ray.Radius < QuadraticReach
            ? Attempt.Solved(Parabola.At(t, n))
            : TryNewton(ray, target, t, isWarm: false, rule);
    }

    private Attempt TryNewton(in Ray ray, in RayTarget target, double distance, bool isWarm, in StoppingRule rule)
    {
        Attempt attempt = newton.Solve(ray, target, distance, Multiplier, isWarm, rule);
        PassesSpent += newton.Passes;
        return attempt;
    }

    private StoppingRule Remaining(int cap, in StoppingRule rule) => rule with { MaxIterations = cap - PassesSpent };

    private DualSolution Solution(Attempt attempt, WeightedRows rows, in StoppingRule rule, InteriorPoint? source = null) =>
        new(attempt, rows, Multiplier, source, PassesSpent, rule.MaxIterations);
}
