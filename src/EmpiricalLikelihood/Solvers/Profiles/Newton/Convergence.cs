namespace EmpiricalLikelihood.Solvers;

/// <summary>Decides when a <see cref="NewtonSearch"/> is over, and with what result.</summary>
/// <remarks>A white standard error is 1/√n at the estimate, and there is one degree of freedom a constraint.</remarks>
internal struct Convergence(StoppingRule rule, double sampleSize, int degreesOfFreedom)
{
    /// <summary>A relative error below this that has stopped halving is rounding, or the error of numerical derivatives.</summary>
    private const double NoiseFloor = 1e-7;

    /// <summary>The steps that may fail to halve such an error.</summary>
    private const int Patience = 2;

    /// <summary>A search that stops with a smaller error than this is near enough for its aim to be the answer, with a doubt.</summary>
    private const double RoughError = 1e-3;

    /// <summary>A squared step below this, in units of the statistic, is rounding error.</summary>
    private const double LeastSize = 1e-22;

    /// <summary>Nearer than this white distance, a flat stretch may be a shoulder before a further rise, so a search goes on while it can.</summary>
    private const double PlateauDistance = 1e6;

    /// <summary>A set that reaches this white distance has no end. Rounding hides the profile's slope long before.</summary>
    private const double EndlessDistance = 1e20;

    /// <summary>The last contraction only estimates the next, so a step is taken to leave this many times as much.</summary>
    private const double ContractionMargin = 3;

    /// <summary>However steep the profile seems, an iterate that is off it, or short of the aim, by this share of the statistic is no answer.</summary>
    private const double OffProfile = 0.1;

    /// <summary>To tell that a distance is so many gaps beyond the edge, the edge need only be found to this error.</summary>
    private const double EdgeGaps = 100,
        EdgeError = 1e-5;

    private RayPoint best,
        bound;
    private double leastError = double.PositiveInfinity;
    private double planned;
    private double? plateau;
    private int waited;
    private bool hasMoved;

    /// <summary>The squared length of the way to the last aim, in units of the statistic.</summary>
    public double Size { get; private set; } = double.NaN;

    /// <summary>Whether a flat profile's slope is lost in the iterate's distance from it, so that the next step should only go onto it.</summary>
    public static bool IsSlopeLost(in LocalProfile profile, double statistic) =>
        profile is { Distance: > 1 or < -1, IsNearEdge: false }
        && 4 * Math.Max(profile.Decrement, statistic - profile.Value) > Math.Max(NoiseFloor * profile.Value, Change(profile));

    /// <summary>The result if the planned step need not be taken, and otherwise null.</summary>
    public ProfileResult? Judge(NewtonDirection step, in RayTarget target, double statistic)
    {
        var (profile, aim) = (step.Profile, step.Aim);
        if (!target.IsPassed(profile.Distance, statistic) && profile.Distance >= bound.Distance)
            (bound, hasMoved) = (new(profile.Distance, statistic, 0), true);
        bool isLevel = profile.Distance > 1 && Change(profile) + profile.Decrement < NoiseFloor * profile.Value;
        plateau = isLevel && aim.Distance > 2 * Math.Abs(profile.Distance) ? profile.Value : null;
        if (target.IsLevel && profile.Distance > EndlessDistance && statistic < target.Value)
            return ProfileResult.At(target.OnPlateau(statistic));
        if (plateau is not null && profile.Distance > PlateauDistance)
            return Stop(target);

        // Weights that no longer move the distance have come to the end of its range, as at a variance's maximum.
        bool isAtEnd = !profile.IsNearEdge && profile.StandardError * Math.Sqrt(sampleSize) is > 0 and < NoiseFloor;
        if (isAtEnd && !target.IsPassed(profile.Distance, profile.Value))
            aim = target.AtJump(profile.Distance);

        double lastSize = planned;
        Size = profile.SquaredStep(aim.Distance - profile.Distance) + (target.IsLevel ? aim.Value - target.Value : 0);
        planned = profile.SquaredStep(step.Advance);
        double error = RelativeError(profile, aim, target, statistic);
        if (!rule.Polished && step.IsConvex && Size < lastSize)
            error *= Math.Min(1, ContractionMargin * Math.Sqrt(Size / lastSize));
        if (error <= (rule.Polished ? rule.Tolerance * NoiseFloor : rule.Tolerance) || IsBeyondEdge(profile, target, error))
            return ProfileResult.At(aim);

        // Where the profile falls, a small error that persists may be a preimage that is just missed.
        bool mayBeRounding = profile.Slope >= 0 || target.IsFixed,
            isStill = planned < LeastSize && lastSize < LeastSize;
        Record(profile, aim, error, mayBeRounding);
        return waited >= Patience && (isStill || (error < NoiseFloor && mayBeRounding)) ? Stop(target) : null;
    }

    /// <summary>
    /// The result of a search that can go no further. Every iterate is on or above the profile, so the farthest that is short of the
    /// target bounds the answer. A test is only worth such a bound far out.
    /// </summary>
    public readonly ProfileResult Stop(in RayTarget target)
    {
        if (plateau is { } value)
            return ProfileResult.At(target.OnPlateau(value));
        if (leastError < RoughError)
            return ProfileResult.At(best, leastError < NoiseFloor ? Doubts.None : Doubts.Unfinished);
        return hasMoved && (target.IsLevel ? bound.Value > 0 : ProfileResult.IsFarOut(bound.Value, degreesOfFreedom))
            ? ProfileResult.At(target.AtJump(bound.Distance), Doubts.Unfinished)
            : ProfileResult.Stalled;
    }

    /// <summary>How much the statistic would change over the whole distance, at its present slope.</summary>
    private static double Change(in LocalProfile profile) => Math.Abs(profile.Slope * profile.Distance);

    private static bool IsBeyondEdge(in LocalProfile profile, in RayTarget target, double error) =>
        target.IsFixed && profile.IsNearEdge && error < EdgeError && target.Limit - profile.Distance > EdgeGaps * profile.Gap;

    /// <summary>The error that the step to the aim would remove: in the statistic for a fixed distance, and otherwise in the distance.</summary>
    private readonly double RelativeError(in LocalProfile profile, in RayPoint aim, in RayTarget target, double statistic)
    {
        // Towards an edge, any rise takes no distance. A fall must be seen, since the edge may be only that of residuals made of rounding.
        double rise =
            profile.IsNearEdge ? Math.Max(0, profile.Value - aim.Value)
            : aim.InverseSlope == 0 ? 0
            : Math.Abs(aim.Value - profile.Value);
        if (rise + Math.Abs(profile.Value - statistic) + profile.Decrement > OffProfile * Math.Abs(statistic) + NoiseFloor)
            return double.PositiveInfinity;
        double scale = target.IsFixed && Doubles.IsFinite(aim.Value) ? profile.Value : Math.Max(Change(profile), profile.Value);
        return Size < LeastSize ? 0 : Size / Math.Abs(scale);
    }

    /// <summary>Keeps the aim with the least error, until the search moves on from it, and counts the steps that did not halve that.</summary>
    private void Record(in LocalProfile profile, in RayPoint aim, double error, bool mayBeBest)
    {
        bool isNearBest = Math.Abs(profile.Distance - best.Distance) < OffProfile * Math.Abs(profile.Distance);
        leastError = isNearBest ? leastError : double.PositiveInfinity;
        waited = error < leastError / 2 ? 0 : waited + 1;
        if (error < leastError && aim.Value >= 0 && mayBeBest)
            (best, leastError) = (aim, error);
    }
}
