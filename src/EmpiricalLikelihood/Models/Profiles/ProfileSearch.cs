namespace EmpiricalLikelihood.Models;

/// <summary>
/// Finds a target along a ray of a profile of equations: first on the minimum that is joined to the estimate, and then from a few other
/// starts. Borrowed from the thread.
/// </summary>
internal sealed class ProfileSearch : IDisposable
{
    /// <summary>Nearer the estimate than this, a refit's rounding would show, and the statistic is n t².</summary>
    private const double Resolution = 1e-11;

    /// <summary>A nuisance parameter that has moved this many times as far as the quantity is on its way to infinity.</summary>
    private const double RunOff = 100;

    /// <summary>The starts before those at other roots and those that leave a unit out.</summary>
    private const int OtherSteps = 0,
        TiltUp = 1,
        TiltDown = 2,
        AtTarget = 3,
        FixedStarts = 4;

    private readonly Constraints ray = new();
    private EquationRatio ratio = null!;
    private SolverOptions options = null!;
    private StatisticDetails? details;
    private RayTarget target;
    private Doubts seen;

    private ProfileProblem Problem => ratio.Problem;

    private EquationFit Fit => ratio.Model.Fit;

    /// <summary>Whether there are nuisance parameters, but no extra or dependent equations and no pseudo-observations.</summary>
    private bool IsPlainProfile => Fit.Rank == Fit.Equations.Count && Problem.HasNuisance && !ratio.IsAugmented;

    /// <summary>The point that meets a target: for a level the first from the estimate, and for a preimage the farthest.</summary>
    public static ProfileResult Find(
        EquationRatio ratio,
        ReadOnlySpan<double> direction,
        in RayTarget target,
        SolverOptions options,
        StatisticDetails? details
    )
    {
        using ProfileSearch search = ThreadLocalPool<ProfileSearch>.Rent();
        (search.ratio, search.target, search.options, search.details) = (ratio, target, options, details);
        search.seen = Doubts.None;
        search.ray.Along(direction);
        if (target.Limit < Resolution && search.FromTarget(target.Limit, default).IsFound)
            return ProfileResult.At(Parabola.At(target.Limit, ratio.Model.SampleSize));
        if (target.IsFixed && !ratio.Problem.HasNuisance)
            return search.FromTarget(target.Limit, ProfileResult.Stalled, isAsked: true);
        return search.BestOfOtherStarts(search.FromEstimate()).With(search.seen);
    }

    public void Dispose()
    {
        (ratio, options, details) = (null!, null!, null);
        ThreadLocalPool<ProfileSearch>.Return(this);
    }

    /// <summary>A tie goes to the earlier start. None is needed once the set is known to have no end.</summary>
    private ProfileResult BestOfOtherStarts(ProfileResult best)
    {
        for (int start = 0; !(best.IsConverged && double.IsInfinity(best.Point.Distance)); start++)
        {
            ProfileResult? tried =
                start < FixedStarts ? FromFixedStart(start, best) : FromFurtherStart(start - FixedStarts, best);
            if (tried is not { } found)
                break;
            best = found.Beats(best, target) ? found : best;
        }
        return best;
    }

    /// <summary>Stalled where the start does not apply.</summary>
    private ProfileResult FromFixedStart(int start, ProfileResult best)
    {
        bool needsTilt = Fit.HasDependentEquations && (Fit.Rank == 1 || !best.IsConverged || best.Point.Distance == 0);
        return start switch
        {
            OtherSteps when IsPlainProfile && !best.IsConverged => FromEstimate(!Problem.ByWeights, best),
            TiltUp or TiltDown when needsTilt => FromTilt(start == TiltUp ? 1 : -1, best),
            AtTarget when !target.IsLevel && !Problem.HasNuisance && !ratio.Rises => FromTarget(target.Limit, best),
            _ => ProfileResult.Stalled,
        };
    }

    /// <summary>From each other root, and then without each influential unit; null after the last.</summary>
    private ProfileResult? FromFurtherStart(int start, ProfileResult best)
    {
        OtherRoot[] roots = target.IsLevel || (options.IsForResample && best.Outcome == Outcome.Solved) ? [] : ratio.OtherRoots;
        if (start < roots.Length)
            return FromRoot(roots[start], best);
        int units = Problem.HasNuisance ? ratio.CountInfluentialUnits(best.IsFound ? best.Point.Value : 0, options) : 0;
        return start - roots.Length < units ? WithoutUnit(Fit.Leverage.Units[start - roots.Length], best) : null;
    }

    /// <summary>Most ordinary questions about one quantity need no Newton step.</summary>
    private ProfileResult FromEstimate()
    {
        if (Problem.Dimension == 1 && IsPlainProfile && details is null)
        {
            double distance = ray.Ray[0] * Parabola.DistanceTo(target, Fit.Units.Total);
            using var estimate = LinearizedEquations.Rent(Fit, ratio.Model.Axes.Directions[0], distance);
            bool isNear = Math.Abs(distance) < 1;
            if (isNear && SequentialLinearization.Find(estimate, ray.Ray, target, options) is { IsFound: true } result)
                return result;
        }
        return FromEstimate(Problem.ByWeights, ProfileResult.Stalled);
    }

    private ProfileResult FromEstimate(bool byWeights, ProfileResult best)
    {
        using var search = NewtonSearch.Rent();
        EquationIterate iterate = search.Add(Problem, options, byWeights, isExploring: byWeights != Problem.ByWeights);
        ProfileResult result = iterate.Restart()
            ? Solve(search, iterate, best, ratio.IsAugmented && Problem.HasNuisance)
            : ProfileResult.Stalled;
        bool triesAgain = MayBeBeyondSummit(result) && iterate.Restart();
        if (triesAgain && Solve(search, iterate, best, mayNotFall: true) is { IsConverged: true } nearer)
            result = Doubles.IsFinite(nearer.Point.InverseSlope) || (ratio.IsAugmented && !result.IsConverged) ? nearer : result;

        if (!result.IsConverged && iterate is ParameterIterate { UndefinedAt.IsEmpty: false } stopped && !ratio.IsAugmented)
        {
            // Where the equations cease to exist the statistic is infinite, unless the caller's function is at fault.
            Problem.Equations.ReportFault(stopped.UndefinedAt);
            return Problem.HasNuisance ? result : ProfileResult.At(target.AtJump(search.Direction.Profile.Distance));
        }
        return result;
    }

    /// <summary>With dependent equations, the quantity can be at its maximum, or come round to the target on either side of a curve.</summary>
    private ProfileResult FromTilt(int side, ProfileResult best)
    {
        using var search = NewtonSearch.Rent();
        WeightIterate iterate = search.Add<WeightIterate>(Problem, options);
        return iterate.Restart() && iterate.Tilt(Fit.Tilt(side * Math.Sqrt(2 / Fit.Units.Total)))
            ? Solve(search, iterate, best)
            : ProfileResult.Stalled;
    }

    /// <summary>Starts on the ray itself. With no nuisance parameter and a fixed target, that is the answer.</summary>
    private ProfileResult FromTarget(double distance, ProfileResult best, bool isAsked = false)
    {
        using var search = NewtonSearch.Rent();
        EquationIterate iterate = search.Add(Problem, options, Fit.HasDependentEquations, isExploring: !isAsked);
        Span<double> phi = stackalloc double[Fit.Centre.Length];
        ratio.Model.Axes.WritePhi(ray.Ray, distance, phi);
        if (iterate.StartAt(phi))
        {
            if (!target.IsFixed && distance >= Resolution)
                return Solve(search, iterate, best);
            Explain(iterate);
            double inverseSlope = details is null ? 1 : 1 / Vectors.Dot(details.Gradient, ray.Ray);
            return ProfileResult.At(new(distance, iterate.Statistic, inverseSlope));
        }
        if (iterate is ParameterIterate { Outcome: Outcome.Undefined } && isAsked)
            Problem.Equations.ReportFault(phi);
        return isAsked && iterate is ParameterIterate { Outcome: not Outcome.Stalled }
            ? ProfileResult.At(RayPoint.Outside(distance))
            : ProfileResult.Stalled;
    }

    private ProfileResult FromRoot(OtherRoot root, ProfileResult best)
    {
        using var search = NewtonSearch.Rent();
        ParameterIterate iterate = search.Add<ParameterIterate>(Problem, options, isExploring: true);
        bool isPromising = root.Distance * ray.Ray[0] > 0 && (!best.IsFound || root.Statistic < 2 * best.Point.Value);
        return isPromising && iterate.StartAt(root.Phi) && Solve(search, iterate, best) is { IsConverged: true } found
            ? found.With(root.Doubts)
            : ProfileResult.Stalled;
    }

    /// <summary>Near the estimate there is only one minimum, so the search goes all the way out before the unit is put back.</summary>
    private ProfileResult WithoutUnit(int unit, ProfileResult best)
    {
        using var search = NewtonSearch.Rent();
        EquationIterate iterate = search.Add(Problem, options, Problem.ByWeights, isExploring: true);
        if (!iterate.Restart() || !iterate.LeaveOut(unit))
            return ProfileResult.Stalled;
        bool isRestored = search.SolveRoughly(ray, target, options) && iterate.RestoreFrequencies();
        ProfileResult found = isRestored ? Solve(search, iterate, best) : ProfileResult.Stalled;
        if (MayBeBeyondSummit(found))
        {
            seen |= Doubts.WeaklyIdentified;
            return ProfileResult.Stalled;
        }
        if (found.IsConverged && best.IsConverged && (found.Beats(best, target) || best.Beats(found, target)))
            seen |= Doubts.OtherMinimum;
        return found;
    }

    /// <summary>Searches from where an iterate is, and takes the details from it if it wins.</summary>
    private ProfileResult Solve(NewtonSearch search, EquationIterate iterate, ProfileResult best, bool mayNotFall = false)
    {
        ProfileResult found = search.Solve(ray, target, options.StoppingRule(polished: details is not null), mayNotFall);

        // A statistic that grows more slowly than the distance has levelled off.
        bool isLevelling = found.Point.Distance < found.Point.Value * found.Point.InverseSlope;
        if (isLevelling && mayNotFall && ratio.IsAugmented && !target.IsLevel)
            found = found.With(Doubts.Fold);
        double departure = iterate is ParameterIterate stepped && !ratio.IsAugmented ? stepped.Departure : 0;
        if (departure > RunOff * (1 + found.Point.Distance))
            found = found.With(Doubts.WeaklyIdentified);
        if (found.Outcome == Outcome.Solved && found.Beats(best, target))
            Explain(iterate);
        return found;
    }

    /// <summary>A search that found no end may have stepped over a gap in the set, as that of weak instruments has.</summary>
    private bool MayBeBeyondSummit(ProfileResult result) =>
        !target.IsFixed && !ratio.Rises && (!result.IsConverged || double.IsInfinity(result.Point.Distance));

    private void Explain(EquationIterate iterate)
    {
        if (details is not null)
            iterate.Explain(ratio.Model.Axes.Lifts, details);
    }
}
