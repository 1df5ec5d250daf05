namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// Finds a goal along a ray of a profile. A <see cref="Branch"/> finds a first answer; where the statistic may have
/// other minima, or fall again farther out, this looks for a better one. One thread's workspace.
/// </summary>
internal sealed class RaySearch(Branch branch, RivalSearch? rivals, bool mayFall, double sampleSize)
{
    private const int MaxScanPoints = 48;

    private readonly double[] best = new double[branch.State.Length];
    private double tolerance;

    public RayPoint FindOnRay(
        ReadOnlySpan<double> direction,
        in RayTarget target,
        SolverOptions options,
        StatisticDetails? details
    )
    {
        // A Newton step raises the error to the power 3/2. Near an edge, a profile's slope is too noisy for more than 1e-11.
        double exact = branch.Tolerance = Math.Pow(options.Tolerance, 2.0 / 3);
        tolerance = branch.HasNuisance ? Math.Max(options.Tolerance, 1e-11) : options.Tolerance;
        branch.Objective.Options = options;
        branch.MaxIterations = options.MaxIterations;
        branch.Aim(direction);
        branch.Restart();

        RayPoint crossing;
        if (target.Limit < 1e-7 || (target.IsFixed && !branch.HasNuisance))
        {
            var (value, slope) = branch.Visit(target.Limit);
            crossing = new(target.Limit, target.Limit == 0 ? 0 : value, 1 / slope);
        }
        else
        {
            crossing = Follow(target, Math.Min(Parabola.DistanceTo(target, sampleSize), 0.5));
            for (int round = 0; rivals?.Find(target, crossing) is { } rival; round++)
            {
                // A good way farther out, the rival may have rivals of its own.
                crossing = target.IsFixed ? rival : Follow(target, rival.Distance);
                if (crossing.Distance < 1.0001 * rival.Distance)
                    break;
                if (round == options.MaxIterations)
                    throw Failure.NotConverged("The search for a profile's least minimum", round);
            }
            if (mayFall && !target.IsLevel && !target.IsFixed)
                crossing = Scan(target, crossing);
        }

        if (details is not null && !(target.IsFixed && double.IsInfinity(crossing.Value)))
            Explain(crossing, exact, direction.Length, details);
        return crossing;
    }

    private RayPoint Follow(in RayTarget target, double guess)
    {
        if (branch.Follow(target, guess, tolerance) is { } crossing)
            return crossing;

        string cause =
            branch.Objective.IsAugmented && branch.HasNuisance
                ? "The adjusted likelihood may have no minimum there: use LikelihoodMethod.Extended()."
                : "The model may degenerate there, or theta may be so far out that its values lose all precision.";
        throw Failure.NotConverged(
            "The search along a ray",
            Text.Of($"it reached neither its goal nor the hull's edge, with a cap of {branch.MaxIterations} iterations. {cause}")
        );
    }

    /// <summary>
    /// The preimage nearest θ is the last point of the ray that is short of the goal. This looks every 2% for one.
    /// </summary>
    private RayPoint Scan(in RayTarget target, RayPoint first)
    {
        double end = target.Limit,
            ratio = end / first.Distance,
            last = first.Distance,
            lastSlope = 1,
            found = 0;
        int count = (int)Doubles.Clamp(Math.Ceiling(Math.Log(ratio) / 0.02), 1, MaxScanPoints);
        branch.State.CopyTo(best, 0);
        for (int i = 1; i <= count && ratio > 1 + 1e-6; i++)
        {
            double t = i == count ? end : first.Distance * Math.Pow(ratio, (double)i / count);
            var (value, slope) = i == count && !branch.HasNuisance ? branch.Visit(t) : branch.Probe(t);
            if (double.IsInfinity(value) && branch.HasNuisance)
                break;
            if (Keep(target, t, value, ref found))
                (last, lastSlope) = (t, 1);

            // A dip may lie between two points, or so near θ that even a small value passes the goal at θ itself.
            var (low, high) = (last, t);
            while (lastSlope < 0 && slope > 0 && high - low > 1e-4 * high)
            {
                double middle = (low + high) / 2;
                var dip = branch.Probe(middle);
                if (Keep(target, middle, dip.Value, ref found))
                    break;
                (low, high) = dip.Slope < 0 ? (middle, high) : (low, middle);
            }
            if (
                i == count
                && Doubles.IsFinite(value)
                && target.DistanceFor(2 * value) is var near
                && near > Math.Max(last, found)
            )
            {
                Keep(target, near, branch.Probe(near).Value, ref found);
            }
            (last, lastSlope) = (t, slope);
        }

        best.CopyTo(branch.State, 0);
        return found > 0 ? Follow(target, found) : first;
    }

    private bool Keep(in RayTarget target, double distance, double value, ref double found)
    {
        if (target.IsPassed(distance, value))
            return false;
        found = distance;
        branch.State.CopyTo(best, 0);
        return true;
    }

    /// <summary>
    /// A crossing can be nearer the edge than can be solved; the last point that was solved then stands in for it.
    /// </summary>
    private void Explain(RayPoint crossing, double exact, int kept, StatisticDetails details)
    {
        branch.Tolerance = exact * exact;
        bool solved =
            (crossing.InverseSlope > 1e-9 * crossing.Distance || crossing.InverseSlope < 0)
            && Doubles.IsFinite(branch.Probe(crossing.Distance).Value);
        for (double retreat = 1e-14; !solved; retreat *= 10)
        {
            if (retreat > 1e-4)
                throw Failure.NotConverged("The profile", "its weights could not be found this near the edge of the hull.");
            solved = Doubles.IsFinite(branch.Probe(branch.Distance * (1 - retreat)).Value);
        }
        branch.Objective.Explain(details, kept);
    }
}
