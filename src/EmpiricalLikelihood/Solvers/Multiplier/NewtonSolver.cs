using System.Runtime.CompilerServices;
using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// Newton's method for the multiplier λ that maximises Σ f log(1 + λ·g), straight on the stored rows. Along a ray,
/// g = row − origin − t · direction, and t moves towards its goal in the same steps.
/// </summary>
/// <remarks>
/// This is the quick way, for points well inside the hull. It gives up early on the rest, and
/// <see cref="InteriorPoint"/> takes over.
/// </remarks>
internal sealed class NewtonSolver(MomentSums moments)
{
    private const int MaxPasses = 12;

    /// <summary>A ray gets more passes where the other way would be on all the rows, and so cost more.</summary>
    private const int MaxPassesOnRay = 22;

    /// <summary>With a smaller pivot, 1 + λ·g cancels and loses more than the last three digits.</summary>
    private const double LeastPivot = 1e-6;

    public int Passes { get; private set; }

    /// <summary>Solves from the multiplier given, and leaves the solution in it.</summary>
    /// <returns>The crossing, with an infinite value outside the hull; null on giving up.</returns>
    public RayPoint? Run(in Ray ray, in RayTarget target, double t, Span<double> multiplier, bool isWarm, in StoppingRule rule)
    {
        int d = multiplier.Length;
        int maxPasses = Math.Min(rule.MaxIterations, target.IsFixed || Coreset.Suits(ray.Rows) ? MaxPasses : MaxPassesOnRay);
        Span<double> work = stackalloc double[3 * d];
        Span<double> shift = work.Slice(0, d),
            step = work.Slice(d, d);

        // The start counts as a step from λ = 0, which is always inside the domain.
        Vectors.Scale(multiplier, 1, step);
        double dt = 0,
            lastLeast = 0;
        Passes = 0;
        while (Passes < maxPasses)
        {
            ray.PointAt(t, shift);
            var (logs, least) = moments.Sweep(ray.Rows, shift, multiplier);

            // From very near a wall, y only doubles with each pass, so that is as bad as being beyond it.
            if (!(1 + least > (++Passes == 1 && isWarm ? 0 : (1 + lastLeast) / 16)))
            {
                if (!(least > -1e6))
                    return null;

                // The least y is concave along the step, so it stays above the chord: this much of the step is safe.
                double kept = 0.75 * (1 + lastLeast) / (lastLeast - least);
                Vectors.AddScaled(step, kept - 1, multiplier);
                Vectors.Scale(step, kept, step);
                (t, dt) = (t + (kept - 1) * dt, kept * dt);
                continue;
            }
            if (!(Cholesky.Factor(moments.Second, d) > LeastPivot))
                return null;

            // Every λ·g is positive, by more than rounding: λ separates the point from the hull.
            if (least > 0 && least > 1e-6 * (1 + ray.Rounding * Math.Sqrt(Vectors.Dot(multiplier, multiplier))))
                return target.IsFixed ? RayPoint.Outside(t) : null;

            double decrement = Cholesky.Solve(moments.Second, moments.First, step),
                along = Vectors.Dot(ray.Direction, multiplier);
            var next = new Prediction(2 * logs + decrement, -2 * ray.Rows.Total * along, decrement, 0);

            // The distance waits until the value is good enough to steer by.
            bool moves = !target.IsFixed && next.Value > 0 && decrement < 0.25 + next.Value / 8;
            if (moves)
                next = Move(ray, target, t, next, multiplier, step, work.Slice(2 * d));
            if (moves && next.Move == 0 && !(next.Slope > 0))
                return null;
            Vectors.AddScaled(step, 1, multiplier);
            (dt, lastLeast) = (next.Move, least);
            t += dt;

            double change = next.Size / Math.Min(1, ray.Rows.LeastWeight),
                drift = target.IsFixed ? 0
                : moves ? dt / t
                : 1;
            if (rule.IsMet(next.Value, next.Size, change, drift, ray.Rows.Total))
                return new(t, next.Value > 0 ? next.Value : 0, 1 / next.Slope);
        }
        return null;
    }

    /// <summary>
    /// Adds a move along the ray to a step. Because (1 + λ·g)/y = 1, the sums in hand give every derivative in t.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    private Prediction Move(
        in Ray ray,
        in RayTarget target,
        double t,
        Prediction still,
        ReadOnlySpan<double> multiplier,
        Span<double> step,
        Span<double> pull
    )
    {
        double n = ray.Rows.Total,
            decrement = still.Size,
            along = Vectors.Dot(ray.Direction, multiplier);
        double mass = n - Vectors.Dot(multiplier, moments.First),
            ahead = Vectors.Dot(ray.Direction, step) - along;
        double spread = mass * mass * Cholesky.Solve(moments.Second, ray.Direction, pull);
        double slope = 2 * (along * (decrement + mass - n) - mass * (ahead + 2 * along));
        double curvature = 2 * (spread - 2 * mass * along * ahead + along * along * (decrement - n));
        if (!(slope > 0))
            return still with { Slope = slope };

        double dt = Doubles.Clamp(HalleyStep.Towards(target, t, still.Value, slope, curvature), -t / 2, t / 2);
        for (int j = 0; j < step.Length; j++)
            step[j] += dt * (along * (step[j] - multiplier[j]) - mass * pull[j]);
        return new(
            still.Value + dt * (slope + dt * curvature / 2),
            slope + dt * curvature,
            decrement + dt * dt * (spread + along * along * n),
            dt
        );
    }

    /// <summary>The value and slope after a step, its squared length in the Hessian's norm, and its move along the ray.</summary>
    private readonly record struct Prediction(double Value, double Slope, double Size, double Move);
}
