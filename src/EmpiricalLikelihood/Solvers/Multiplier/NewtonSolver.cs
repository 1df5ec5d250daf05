namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// Newton's method on Σ f g/y = 0, where y = 1 + λ·g: equation (2.3) of Tsao and Wu. Along a ray,
/// g = row − origin − t · direction, and t moves towards its target in the same steps.
/// </summary>
/// <remarks>
/// This is the quick way, for points well inside the hull. It stalls early on the rest, and
/// <see cref="InteriorPoint"/> takes over. See "Newton's method" in docs/maintainers/solvers.md.
/// </remarks>
internal sealed class NewtonSolver(MomentSums moments)
{
    /// <summary>About what the interior-point solver would take from the start.</summary>
    private const int MaxPasses = 12;

    /// <summary>
    /// A ray gets more where the other way would be on all the rows. That gains up to 6× on an EEL statistic inside the
    /// hull at 1,000 × 5.
    /// </summary>
    private const int MaxPassesOnRay = 22;

    /// <summary>With a smaller pivot, 1 + λ·g cancels and loses more than the last three digits.</summary>
    private const double LeastPivot = 1e-6;

    /// <summary>From very near y = 0, y only doubles with each pass. So a greater fall in one step is as bad as passing 0.</summary>
    private const double GreatestFall = 16;

    /// <summary>A step that takes a y this far below zero says nothing of where the solution is.</summary>
    private const double HopelessOvershoot = 1e6;

    /// <summary>A λ·g above this share of its terms is positive beyond doubt, even after the rounding of whitening.</summary>
    private const double SeparationMargin = 1e-6;

    /// <summary>The decrement is about the value's error. Below this, plus a share of the value, that is fit to steer t by.</summary>
    private const double SteeringError = 0.25,
        SteeringShare = 0.125;

    public int Passes { get; private set; }

    /// <summary>Solves from the distance t and the multiplier given, and leaves the solution in the multiplier.</summary>
    public Attempt Solve(in Ray ray, in RayTarget target, double t, Span<double> multiplier, bool isWarm, in StoppingRule rule)
    {
        int d = multiplier.Length,
            maxPasses = target.IsFixed || Coreset.Suits(ray.Rows) ? MaxPasses : MaxPassesOnRay;
        Span<double> work = stackalloc double[2 * d];
        Span<double> scratch = work.Slice(d);
        var step = new NewtonStep(multiplier, t, work.Slice(0, d));

        // The start counts as a step from λ = 0, where every y is 1.
        Vectors.Scale(multiplier, 1, work);
        Passes = 0;
        while (Passes < maxPasses && rule.AllowsPassAfter(Passes))
        {
            ray.PointAt(step.Distance, scratch);
            var (sumOfLogs, least) = moments.NewtonPass(ray.Rows, scratch, multiplier);
            Passes++;

            // A warm start may rightly have a tiny y.
            if (!(1 + least > (Passes == 1 && isWarm ? 0 : (1 + step.LeastBefore) / GreatestFall)))
            {
                if (!(least > -HopelessOvershoot))
                    break;
                step.Retreat(least);
                continue;
            }
            if (!(Cholesky.Factor(moments.Second, d) > LeastPivot))
                break;

            // If every λ·g is positive, λ separates the point from the hull. Seeing that here takes an EEL statistic outside
            // the hull at 30 × 1 from 34 passes to 13.
            if (least > 0 && least > SeparationMargin * (1 + ray.TermSize * Vectors.Length(multiplier)))
                return target.IsFixed ? Attempt.OutsideHull(step.Distance) : Attempt.Stalled;

            step.Plan(ray, moments, sumOfLogs);
            bool moves = !target.IsFixed && step.Value > 0 && step.Size < SteeringError + SteeringShare * step.Value;
            if (moves && !step.TryAddMove(ray, target, moments, scratch))
                break;
            step.Take(least);
            if ((moves || target.IsFixed) && step.IsLast(ray.Rows, rule))
                return Attempt.Solved(new RayPoint(step.Distance, step.Value > 0 ? step.Value : 0, 1 / step.Slope));
        }
        return Attempt.Stalled;
    }
}
