using System.Runtime.CompilerServices;

namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// Newton's method on Σ f g/y = 0, where y = 1 + λ·g: equation (2.3) of Tsao and Wu. Along a ray,
/// g = row − origin − t · direction, and t moves towards its target in the same steps.
/// </summary>
/// <remarks>
/// This is the quick way, for points well inside the hull. It stalls early on the rest, and
/// <see cref="InteriorPoint"/> takes over. See "Newton's method" in docs/solvers.md.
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

    /// <summary>A step that went too far is cut back to this share of the way to y = 0, which is well clear of it.</summary>
    private const double RetreatShare = 0.75;

    /// <summary>A λ·g above this share of its terms is positive beyond doubt, even after the rounding of whitening.</summary>
    private const double SeparationMargin = 1e-6;

    /// <summary>The decrement is about the value's error. Below this, plus a share of the value, that is fit to steer t by.</summary>
    private const double SteeringError = 0.25,
        SteeringShare = 0.125;

    public int Passes { get; private set; }

    /// <summary>Solves from the distance and the multiplier given, and leaves the solution in the multiplier.</summary>
    public Attempt Solve(
        in Ray ray,
        in RayTarget target,
        double distance,
        Span<double> multiplier,
        bool isWarm,
        in StoppingRule rule
    )
    {
        int d = multiplier.Length,
            maxPasses = target.IsFixed || Coreset.Suits(ray.Rows) ? MaxPasses : MaxPassesOnRay;
        Span<double> work = stackalloc double[2 * d];
        Span<double> scratch = work.Slice(d);
        var iterate = new Iterate(multiplier, distance, work.Slice(0, d));
        Passes = 0;
        while (Passes < maxPasses && rule.AllowsPassAfter(Passes))
        {
            ray.PointAt(iterate.Distance, scratch);
            var (sumOfLogs, least) = moments.NewtonPass(ray.Rows, scratch, multiplier);
            Passes++;

            // A warm start may rightly have a tiny y.
            if (!(1 + least > (Passes == 1 && isWarm ? 0 : (1 + iterate.LeastBefore) / GreatestFall)))
            {
                if (!(least > -HopelessOvershoot))
                    break;
                iterate.Retreat(least);
                continue;
            }
            if (!(Cholesky.Factor(moments.Second, d) > LeastPivot))
                break;
            if (Separates(ray, multiplier, least))
                return target.IsFixed ? Attempt.OutsideHull(iterate.Distance) : Attempt.Stalled;

            NewtonStep step = StepInMultiplier(ray, iterate, sumOfLogs);
            bool moves = !target.IsFixed && step.Value > 0 && step.Size < SteeringError + SteeringShare * step.Value;
            if (moves && !step.TryAddMove(ray, target, iterate.Distance, moments, multiplier, iterate.Step, scratch))
                break;
            iterate.Advance(step.Move, least);

            if ((moves || target.IsFixed) && IsLast(step, iterate.Distance, ray.Rows, rule))
                return Attempt.Solved(new RayPoint(iterate.Distance, step.Value > 0 ? step.Value : 0, 1 / step.Slope));
        }
        return Attempt.Stalled;
    }

    /// <summary>
    /// Whether every λ·g is positive, so that λ separates the point from the hull. Seeing that here takes an EEL statistic
    /// outside the hull at 30 × 1 from 34 passes to 13.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    private static bool Separates(in Ray ray, ReadOnlySpan<double> multiplier, double least) =>
        least > 0 && least > SeparationMargin * (1 + ray.TermSize * Vectors.Length(multiplier));

    /// <summary>The step's size is Σ f (dy/y)², so it bounds the relative change in every y.</summary>
    [MethodImpl(Lanes.Inline)]
    private static bool IsLast(in NewtonStep step, double distance, WeightedRows rows, in StoppingRule rule)
    {
        double change = rows.LeastWeight < 1 ? step.Size / rows.LeastWeight : step.Size;
        return rule.IsMet(step.Value, step.Size, change, step.Move == 0 ? 0 : step.Move / distance, rows.Total);
    }

    /// <summary>Writes the plain Newton step, from the factored Hessian of the last pass.</summary>
    [MethodImpl(Lanes.Inline)]
    private NewtonStep StepInMultiplier(in Ray ray, in Iterate iterate, double sumOfLogs)
    {
        double decrement = Cholesky.Solve(moments.Second, moments.First, iterate.Step);
        return new(2 * sumOfLogs + decrement, -2 * ray.Rows.Total * Vectors.Dot(ray.Direction, iterate.Multiplier), decrement);
    }

    /// <summary>The current λ and t, and the step that led to them, so that part of it can be taken back.</summary>
    private ref struct Iterate
    {
        private double move;

        /// <summary>The start counts as a step from λ = 0, where every y is 1.</summary>
        [MethodImpl(Lanes.Inline)]
        public Iterate(Span<double> multiplier, double distance, Span<double> step)
        {
            Multiplier = multiplier;
            Step = step;
            Distance = distance;
            Vectors.Scale(multiplier, 1, step);
        }

        public Span<double> Multiplier { get; }

        public Span<double> Step { get; }

        public double Distance { get; private set; }

        /// <summary>The least λ·g before the step.</summary>
        public double LeastBefore { get; private set; }

        [MethodImpl(Lanes.Inline)]
        public void Advance(double distanceMoved, double least)
        {
            Vectors.AddScaled(Step, 1, Multiplier);
            (Distance, move, LeastBefore) = (Distance + distanceMoved, distanceMoved, least);
        }

        /// <summary>
        /// The least y is concave along the step, so it stays above the chord, which tells how much of the step is safe.
        /// Against stalling, this gains 3.5× on the worst EEL statistic inside the hull at 30 × 1.
        /// </summary>
        [MethodImpl(Lanes.Inline)]
        public void Retreat(double least)
        {
            double kept = RetreatShare * (1 + LeastBefore) / (LeastBefore - least);
            Vectors.AddScaled(Step, kept - 1, Multiplier);
            Vectors.Scale(Step, kept, Step);
            (Distance, move) = (Distance + (kept - 1) * move, kept * move);
        }
    }
}
