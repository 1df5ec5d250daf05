using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// The profile of one quantity, where the weights determine the parameters: a climb from the estimate, and one from each start
/// that a rival search proposes. Borrowed from the thread.
/// </summary>
internal sealed class WeightSearch : IDisposable
{
    /// <summary>Nearer the estimate than this, a refit's rounding would show, and the statistic is n t².</summary>
    private const double Resolution = 1e-11;

    /// <summary>A rival that is not better by this share is the same minimum again.</summary>
    private const double Margin = 1e-10;

    /// <summary>Statistics that differ by more than this share are of different minima.</summary>
    private const double OtherMinimum = 1e-6;

    /// <summary>A start that takes longer than this has lost its way, and others remain.</summary>
    private const int MaxRivalSteps = 100;

    /// <summary>Beyond this statistic, a tilt of the estimate's influence is a poor start.</summary>
    private const double MaxStepOff = 16;

    /// <summary>In standard deviations of one unit: far enough for a change of second order to show, whatever the sample size.</summary>
    private const double TrialTilt = 0.05;

    private readonly WeightClimb climb = new();
    private readonly PilotClimb pilot = new();
    private readonly ReusableRows storage = new();
    private WeightedRows bestRatios = new();
    private double[] bestPhi = [];
    private double bestHalfSlope;

    private WeightPoint Point => climb.Point;

    /// <summary>Finds a target along the distance gradient · (φ − centre), which is in white units.</summary>
    /// <param name="fit">The model.</param>
    /// <param name="gradient">The distance's derivative.</param>
    /// <param name="target">Where to stop.</param>
    /// <param name="options">The tolerance and the caps.</param>
    /// <param name="details">Receives the weights, the multiplier and the slope in the distance.</param>
    /// <param name="phi">Receives the parameters there, if it is not empty.</param>
    public static ProfileResult Find(
        EquationFit fit,
        ReadOnlySpan<double> gradient,
        in RayTarget target,
        SolverOptions options,
        StatisticDetails? details,
        Span<double> phi = default
    )
    {
        using WeightSearch search = ThreadLocalPool<WeightSearch>.Rent();
        StoppingRule rule = options.StoppingRule();
        search.Pose(fit, gradient);
        ProfileResult best =
            target.Limit < Resolution
                ? ProfileResult.At(Parabola.At(target.Limit, fit.Units.Total))
                : search.FindLeast(fit, target, options);
        search.bestPhi.AsSpan(0, phi.Length).CopyTo(phi);
        return details is null || best.Outcome != Outcome.Solved || search.Explain(target, rule, details)
            ? best
            : ProfileResult.Stalled;
    }

    /// <summary>Whether the weights move a quantity that has no spread at the estimate, as they do a variance at its maximum.</summary>
    public static bool CanMove(EquationFit fit, ReadOnlySpan<double> gradient)
    {
        using WeightSearch search = ThreadLocalPool<WeightSearch>.Rent();
        search.Pose(fit, gradient);
        search.StepOffEstimate(fit, TrialTilt * Math.Sqrt(fit.Units.Total));
        return !(search.Point.Refit() && Math.Abs(search.Point.Distance) < Resolution);
    }

    public void Dispose()
    {
        climb.Release();
        pilot.Release();
        storage.Release();
        ThreadLocalPool<WeightSearch>.Return(this);
    }

    private void Pose(EquationFit fit, ReadOnlySpan<double> gradient)
    {
        Point.Pose(fit, fit.Units, gradient);
        bestRatios = storage.Take(fit.Units.Count, 1);
        Buffers.Reserve(ref bestPhi, gradient.Length);
    }

    private ProfileResult FindLeast(EquationFit fit, in RayTarget target, SolverOptions options)
    {
        bool isFlat = fit.HasDependentEquations && Point.Refit() && Point.IsFlat;
        if (isFlat)
            StepOffEstimate(fit, 1);
        ProfileResult first = climb.Climb(target, options.StoppingRule(), halfSlope: pilot.Start(climb, fit, target));
        Keep();
        foreach (double step in isFlat ? [-1] : StepsRoundCurve(fit, first))
        {
            StepOffEstimate(fit, step);
            if (climb.Climb(target, options.StoppingRule()) is var other && other.Beats(first, target, Margin))
            {
                first = other;
                Keep();
            }
        }
        return TryRivals(fit, target, options, first);
    }

    /// <summary>Where the weights move φ only along a curve, the quantity can come round to the target on either side.</summary>
    private static double[] StepsRoundCurve(EquationFit fit, ProfileResult first)
    {
        double reach = Math.Sqrt(Math.Min(first.Point.Value, MaxStepOff));
        return fit.HasDependentEquations && fit.Rank == 1 && first.Outcome == Outcome.Solved ? [reach, -reach] : [];
    }

    /// <summary>
    /// With dependent equations, the quantity can be at a maximum or a minimum, where no first step is defined. So the climb starts
    /// some standard errors away, on one side of a line along which the weights can move φ.
    /// </summary>
    private void StepOffEstimate(EquationFit fit, double errors)
    {
        Point.Equations.MoveTo(fit.Centre, Point.Buffers);
        double[] direction = [.. Enumerable.Range(1, fit.Rank).Select(k => 1.0 / k)];
        Vectors.Scale(direction, errors / (Vectors.Length(direction) * Math.Sqrt(fit.Units.Total)), direction);
        fit.Equations.Tilt(fit.Influence(direction), Point.Buffers, Point.Ratios);
        foreach (ref double ratio in Point.Ratios)
            ratio = Math.Exp(ratio);
    }

    private ProfileResult TryRivals(EquationFit fit, in RayTarget target, SolverOptions options, ProfileResult best)
    {
        StoppingRule rule = options.StoppingRule() with { MaxIterations = Math.Min(MaxRivalSteps, options.MaxIterations) };
        var starts = new RivalStarts(fit, options);
        bool isRugged = false;
        while (!double.IsInfinity(best.Point.Distance))
        {
            Point.Ratios.Fill(1);
            RayPoint toBeat = best.IsFound ? best.Point : RayPoint.Outside(0);
            if (!starts.TryNext(new(fit, Point.Gradient, toBeat, isRugged), Point.Ratios.Slice(0, fit.Units.Count)))
                break;
            Point.Equations.MoveTo(fit.Centre, Point.Buffers);
            ProfileResult rival = Follow(target, rule, toBeat, ref isRugged);
            if (!rival.Beats(best, target, Margin + Point.Noise / Math.Abs(Point.Distance)))
                continue;
            best = rival;
            starts.Repeat();
            Keep();
        }
        return best;
    }

    /// <summary>
    /// A rival must first win at the incumbent's own distance. Any other target would draw it back towards the estimate and out of
    /// its valley, and an interval would miss minima that a test of its end finds.
    /// </summary>
    private ProfileResult Follow(in RayTarget target, in StoppingRule rule, RayPoint incumbent, ref bool isRugged)
    {
        if (!RivalLaunch.BringAlongside(climb, incumbent, rule))
            return ProfileResult.Stalled;
        if (RivalLaunch.IsAtEdge(incumbent, Point))
            return climb.Climb(target, rule, incumbent);

        var alongside = RayTarget.At(incumbent.Distance);
        ProfileResult rival = climb.Climb(alongside, rule, incumbent);
        isRugged |= rival.IsFound && Math.Abs(rival.Point.Value / incumbent.Value - 1) > OtherMinimum;
        return rival.Beats(ProfileResult.At(incumbent), alongside, Margin)
            ? climb.Climb(target, rule, incumbent, Point.HalfSlope)
            : ProfileResult.At(incumbent);
    }

    private void Keep()
    {
        bestHalfSlope = Point.HalfSlope;
        Point.Ratios.CopyTo(bestRatios[0]);
        Point.Buffers.Phi.CopyTo(bestPhi);
    }

    /// <summary>The weights converge more slowly than the statistic, so the best climb is taken further.</summary>
    private bool Polish(in RayTarget target, in StoppingRule rule)
    {
        bestRatios[0].CopyTo(Point.Ratios);
        Point.Equations.MoveTo(bestPhi.AsSpan(0, Point.Gradient.Length), Point.Buffers);
        return climb.Climb(target, rule with { Polished = true }, halfSlope: bestHalfSlope).IsFound;
    }

    private bool Explain(in RayTarget target, in StoppingRule rule, StatisticDetails details)
    {
        if (!(target.Limit < Resolution ? Point.Refit() : Polish(target, rule)))
            return false;
        details.SetGradient(stackalloc double[] { 2 * Point.HalfSlope });
        if (!details.WantsWeights)
            return true;

        Span<double> multiplier = stackalloc double[Point.Adjoint.Length];
        Vectors.Scale(Point.Adjoint, Point.HalfSlope, multiplier);
        details.Multiplier = Point.Equations.StatedMultiplier(multiplier, Point.Buffers.Phi);
        details.Weights = new double[Point.Units.Count];
        Vectors.Scale(Point.Masses.Slice(0, Point.Units.Count), 1 / Point.Units.Total, details.Weights);
        return true;
    }
}
