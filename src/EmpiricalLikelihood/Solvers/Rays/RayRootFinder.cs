namespace EmpiricalLikelihood.Solvers;

/// <summary>Bracketed Newton iteration for a <see cref="RayTarget"/> along a ray, with a relative tolerance.</summary>
/// <remarks>
/// Each probe narrows the bracket and predicts the root. The prediction is returned once it has settled; until then it is
/// safeguarded and probed next. Distances are white, so 1 is a standard deviation of the data. An instance is one search.
/// </remarks>
internal struct RayRootFinder
{
    /// <summary>The share of the predicted way to the edge that one step may take, since a probe beyond it is wasted.</summary>
    private const double EdgeShare = 0.95;

    /// <summary>The most that the distance grows in a step, so that a walk with a warm start keeps to its branch.</summary>
    private const double MaxGrowth = 4;

    /// <summary>Beyond this distance the data are far behind, and the distance may grow by <see cref="MaxFarGrowth"/>.</summary>
    private const double Far = 100;

    private const double MaxFarGrowth = 40;

    /// <summary>A level that is not reached by this distance never is: the squares of farther ones near overflow.</summary>
    private const double Horizon = 1e100;

    /// <summary>Nearer than this, a flat part may be a shoulder before a further rise.</summary>
    private const double PlateauDistance = 1e6;

    /// <summary>The d log l/d log t below which a distant l counts as having reached its bound.</summary>
    private const double PlateauElasticity = 1e-7;

    /// <summary>A barrier with this rate, as a multiple of l, is as good as straight. A greater one only loses digits.</summary>
    private const double MaxRate = 1e3;

    /// <summary>An error estimate from two predictions counts only if the squared step is within so many tolerances.</summary>
    private const double MaxSquaredStep = 1e3;

    /// <summary>The gap, relative to the distance, within which the barrier dominates l and so locates the edge.</summary>
    private const double NearEdge = 1e-4;

    /// <summary>A distance this little short of the edge, relatively, cannot be told from one on it.</summary>
    private const double OnEdge = 1e-6;

    /// <summary>The edge is taken to be wrong by up to this many times its last change.</summary>
    private const double EdgeSafety = 10;

    /// <summary>If halving has found no finite value in so many probes, the guess had the wrong scale.</summary>
    private const int ProbesBeforeFastRetreat = 8;

    private const double FastRetreat = 16;

    /// <summary>After so many probes a step must halve the last, as in Brent's method, or bisection takes its place.</summary>
    private const int ProbesBeforeBisection = 20;

    private readonly RayTarget target;
    private readonly double tolerance;
    private Bracket bracket;
    private int probes;

    /// <summary>The distance being probed.</summary>
    private double t;

    /// <summary>The last probe that was solved, and the step that was taken from it.</summary>
    private (double Distance, double Slope, double Step) last;

    /// <summary>Where the last barrier curve put the root and the edge.</summary>
    private (double Root, double Edge) predicted = (double.NaN, double.NaN);

    /// <summary>The longest step allowed: halved where the ray could not follow, and doubled where it could.</summary>
    private double maxStep = double.PositiveInfinity;

    private RayRootFinder(in RayTarget target, double from, double guess, double tolerance)
    {
        (this.target, this.tolerance) = (target, tolerance);
        bracket = new(from, double.PositiveInfinity);
        last = (from, 0, double.PositiveInfinity);
        t = Math.Min(guess, target.Limit);
    }

    /// <summary>Finds the first point that meets the target beyond one that is short of it.</summary>
    /// <param name="ray">The function.</param>
    /// <param name="target">Where to stop.</param>
    /// <param name="from">A distance short of the target.</param>
    /// <param name="guess">The first distance to try.</param>
    /// <param name="tolerance">The relative error allowed in the distance.</param>
    /// <param name="maxIterations">The most probes.</param>
    /// <param name="maxStalls">The most probes that may stall.</param>
    /// <returns>
    /// The point; its distance is infinite if the function levels off short of a level. If the outcome is undefined, the point is
    /// where the function ceases to exist.
    /// </returns>
    public static ProfileResult TryFind(
        IRay ray,
        in RayTarget target,
        double from,
        double guess,
        double tolerance,
        int maxIterations,
        int maxStalls
    )
    {
        var search = new RayRootFinder(target, from, guess, tolerance);
        for (int stalls = 0; search.probes < maxIterations && stalls < maxStalls; search.probes++)
        {
            RayProbe probe = ray.Probe(search.t);
            if (probe.IsSolved && search.Advance(probe) is { } root)
                return ProfileResult.At(root);
            if (!probe.IsSolved && !search.Retreat())
                return search.Blocked(probe.Outcome);
            stalls += probe.Outcome == Outcome.Stalled ? 1 : 0;
        }
        return ProfileResult.Stalled;
    }

    /// <summary>As <see cref="TryFind"/>, for a ray that never stalls. Throws if the probes run out.</summary>
    public static RayPoint Find(IRay ray, in RayTarget target, double from, double guess, double tolerance, int maxIterations) =>
        TryFind(ray, target, from, guess, tolerance, maxIterations, maxStalls: 1) is { IsFound: true } result
            ? result.Point
            : throw Failure.NotConverged("The search along a ray", maxIterations);

    /// <summary>Whether a function is so steep that only a barrier just ahead explains it.</summary>
    public static bool IsAtEdge(double distance, double slope) => slope * distance * NearEdge > 1;

    /// <summary>A failed probe is not yet a bound, so this halves the step. Returns false if there is no step left to halve.</summary>
    private bool Retreat()
    {
        // A function that rises on the way back, and then fails, was reached across a gap. The target is before that gap.
        if (t < last.Distance && last.Slope < 0)
            (bracket, last) = (bracket with { High = t }, (bracket.Low, 0, double.PositiveInfinity));

        double step = Math.Abs(t - last.Distance);
        if (step <= tolerance * t)
            return false;
        maxStep = step / 2;
        t = last.Distance == 0 && probes > ProbesBeforeFastRetreat ? t / FastRetreat : (t + last.Distance) / 2;
        return true;
    }

    /// <summary>A stall says nothing of where the edge is. Only the slope that led up to it can.</summary>
    private readonly ProfileResult Blocked(Outcome cause) =>
        cause switch
        {
            Outcome.Undefined => new(cause, target.AtJump(last.Distance)),
            Outcome.Stalled when !IsAtEdge(last.Distance, last.Slope) => ProfileResult.Stalled,
            _ => ProfileResult.At(target.AtJump(last.Distance)),
        };

    /// <summary>Takes in a solved probe. Returns the answer, or else null with the next distance chosen.</summary>
    private RayPoint? Advance(RayProbe probe)
    {
        var (value, slope) = (probe.Value, probe.Slope);
        if (NarrowBracket(value, slope) is { } root)
            return root;
        if (bracket.IsOpen && (probe.IsPlateau || HasLevelledOff(value, slope)))
            return target.OnPlateau(value);
        return slope > 0 && value > 0 ? StepWhereRising(value, slope) : StepWhereFalling(value, slope);
    }

    /// <summary>Moves one end of the bracket here. Returns the answer if there is nothing left to search.</summary>
    private RayPoint? NarrowBracket(double value, double slope)
    {
        if (target.IsPassed(t, value))
            bracket = bracket with { High = t };
        else if (t == target.Limit)
            return new(t, value, 1 / slope);
        else
            bracket = bracket with { Low = t };

        return bracket.IsNarrowerThan(tolerance) ? target.AtJump(bracket.Low) : null;
    }

    private readonly bool HasLevelledOff(double value, double slope) =>
        target.IsLevel && (t > Horizon || (t > PlateauDistance && Math.Abs(slope) * t < PlateauElasticity * value));

    private RayPoint? StepWhereRising(double value, double slope)
    {
        BarrierCurve curve = FitBarrier(value, slope);
        RayPoint root = curve.Meet(target);

        // A fixed distance inside the domain is probed itself, never predicted.
        if (HasSettled(root.Distance) && !(target.IsFixed && Doubles.IsFinite(root.Value)))
            return root;
        if (target.IsFixed && IsTargetOutside(curve))
            return RayPoint.Outside(Math.Min(curve.Edge, target.Limit));

        predicted = (root.Distance, curve.Edge);
        MoveTowards(Math.Min(root.Distance, t + EdgeShare * curve.Gap), slope);
        return null;
    }

    /// <summary>A falling function can still cross a target that falls faster. Otherwise it predicts nothing.</summary>
    private RayPoint? StepWhereFalling(double value, double slope)
    {
        bool canCross = !target.IsFixed && !bracket.IsOpen && value > 0;
        double next = canCross ? t + HalleyStep.Towards(target, t, value, slope, 0) : double.NaN;

        // Just past a gap the fall is so steep that every step is short, but it leads out of the bracket.
        if (Math.Abs(next - t) <= tolerance * t && next >= bracket.Low && next <= bracket.High)
            return new(next, value + slope * (next - t), 1 / slope);
        MoveTowards(next, slope);
        return null;
    }

    /// <summary>Near the edge 1/slope is linear in t, so two slopes locate it. Failing that, suppose a parabola.</summary>
    private readonly BarrierCurve FitBarrier(double value, double slope)
    {
        double rate = last.Slope > 0 ? (t - last.Distance) / (1 / last.Slope - 1 / slope) : 2 * value;
        if (!(rate > 0 && rate < MaxRate * value))
            rate = MaxRate * value;
        return new(t, value, rate / slope, rate);
    }

    /// <summary>The last prediction's error over the last step, scaled down to this step, estimates this one's.</summary>
    private readonly bool HasSettled(double root)
    {
        double step = Math.Abs(root - t),
            error = step * Math.Abs((root - predicted.Root) / (t - last.Distance));
        return step <= tolerance * t || (error <= tolerance * t && step * step <= MaxSquaredStep * tolerance * t * t);
    }

    /// <summary>To tell that a distance is on the edge or beyond it, the edge need not be found exactly.</summary>
    private readonly bool IsTargetOutside(in BarrierCurve curve)
    {
        double doubt = Math.Abs(curve.Edge - predicted.Edge);
        return curve.Gap < NearEdge * t
            && doubt < curve.Gap
            && target.Limit - curve.Edge > EdgeSafety * doubt - Math.Min(OnEdge * t, curve.Gap / 2);
    }

    private void MoveTowards(double proposal, double slope)
    {
        double next = Math.Min(target.Limit, Doubles.Clamp(Safeguard(proposal), t - maxStep, t + maxStep));
        last = (t, slope, Math.Abs(next - t));
        t = next;
        maxStep *= 2;
    }

    /// <summary>Keeps a proposal, which may be NaN, going outwards while the bracket is open, and inside it afterwards.</summary>
    private readonly double Safeguard(double proposal)
    {
        if (bracket.IsOpen)
            return proposal > t ? Math.Min(proposal, (t > Far ? MaxFarGrowth : MaxGrowth) * t) : 2 * t;
        bool isSlow = probes > ProbesBeforeBisection && Math.Abs(proposal - t) > last.Step / 2;
        return bracket.Contains(proposal) && !isSlow ? proposal : bracket.Middle;
    }
}
