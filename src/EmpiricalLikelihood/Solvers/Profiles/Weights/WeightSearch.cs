using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// The profile of one quantity, where the weights determine the parameters: a climb from the estimate, and one from each start
/// that a rival search proposes. Borrowed from the thread.
/// </summary>
internal sealed class WeightSearch : IDisposable
{
    /// <summary>A rival that is not better by this share is the same minimum again.</summary>
    private const double Margin = 1e-10;

    /// <summary>A start that takes longer than this has lost its way, and others remain.</summary>
    private const int MaxRivalSteps = 100;

    private readonly WeightClimb climb = new();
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
    public static ProfileResult Find(
        EquationFit fit,
        ReadOnlySpan<double> gradient,
        in RayTarget target,
        SolverOptions options,
        StatisticDetails? details
    )
    {
        using WeightSearch search = ThreadLocalPool<WeightSearch>.Rent();
        StoppingRule rule = options.StoppingRule();
        search.Pose(fit, gradient);
        ProfileResult best =
            target.Limit == 0
                ? ProfileResult.At(new(0, 0, double.PositiveInfinity))
                : search.ClimbFromEstimate(fit, target, rule);
        search.Keep();
        if (target.Limit > 0)
            best = search.TryRivals(fit, target, options, best);
        return details is null || best.Outcome != Outcome.Solved || search.Explain(target, rule, details)
            ? best
            : ProfileResult.Stalled;
    }

    public void Dispose()
    {
        climb.Release();
        storage.Release();
        ThreadLocalPool<WeightSearch>.Return(this);
    }

    private void Pose(EquationFit fit, ReadOnlySpan<double> gradient)
    {
        Point.Pose(fit, fit.Units, gradient);
        bestRatios = storage.Take(fit.Units.Count, 1);
        Buffers.Reserve(ref bestPhi, gradient.Length);
    }

    private ProfileResult ClimbFromEstimate(EquationFit fit, in RayTarget target, in StoppingRule rule)
    {
        // With dependent equations, the quantity can be at a maximum or a minimum, where no first step is defined.
        if (fit.HasDependentEquations && Point.Refit() && climb.IsFlat)
            RandomStarts.Scatter(0, Point.Ratios.Slice(0, fit.Units.Count));
        return climb.Climb(target, rule);
    }

    private ProfileResult TryRivals(EquationFit fit, in RayTarget target, SolverOptions options, ProfileResult best)
    {
        StoppingRule rule = options.StoppingRule() with { MaxIterations = Math.Min(MaxRivalSteps, options.MaxIterations) };
        var starts = new RivalStarts(fit, options);
        while (!double.IsInfinity(best.Point.Distance))
        {
            Point.Ratios.Fill(1);
            RayPoint toBeat = best.IsFound ? best.Point : RayPoint.Outside(0);
            if (!starts.TryNext(new(fit, Point.Gradient, toBeat), Point.Ratios.Slice(0, fit.Units.Count)))
                break;
            Point.Equations.MoveTo(fit.Centre, Point.Buffers);
            ProfileResult rival = Follow(target, rule, toBeat);
            if (!rival.Beats(best, target, Margin))
                continue;
            best = rival;
            starts.Repeat();
            Keep();
        }
        return best;
    }

    private ProfileResult Follow(in RayTarget target, in StoppingRule rule, RayPoint incumbent) =>
        RivalLaunch.BringAlongside(climb, incumbent, rule) ? climb.Climb(target, rule, incumbent) : ProfileResult.Stalled;

    private void Keep()
    {
        bestHalfSlope = Point.HalfSlope;
        Point.Ratios.CopyTo(bestRatios[0]);
        Point.Buffers.Phi.CopyTo(bestPhi);
    }

    /// <summary>The weights converge more slowly than the statistic, so the best climb is taken further.</summary>
    private bool Explain(in RayTarget target, in StoppingRule rule, StatisticDetails details)
    {
        bestRatios[0].CopyTo(Point.Ratios);
        Point.Equations.MoveTo(bestPhi.AsSpan(0, Point.Gradient.Length), Point.Buffers);
        if (
            target.Limit == 0
                ? !Point.Refit()
                : !climb.Climb(target, rule with { Polished = true }, halfSlope: bestHalfSlope).IsFound
        )
        {
            return false;
        }

        Span<double> multiplier = stackalloc double[Point.Adjoint.Length];
        Vectors.Scale(Point.Adjoint, Point.HalfSlope, multiplier);
        details.Multiplier = Point.Equations.StatedMultiplier(multiplier, Point.Buffers.Phi);
        details.Weights = new double[Point.Units.Count];
        Vectors.Scale(Point.Masses.Slice(0, Point.Units.Count), 1 / Point.Units.Total, details.Weights);
        details.Gradient = [2 * Point.HalfSlope];
        return true;
    }
}
