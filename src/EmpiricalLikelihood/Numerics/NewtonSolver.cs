namespace EmpiricalLikelihood.Numerics;

/// <summary>
/// Newton's method for the multiplier λ that maximises Σ f log(1 + λ·g), straight on the stored rows. Along a ray,
/// g = row − origin − t · direction, and t moves towards its goal in the same steps.
/// </summary>
/// <remarks>
/// This is the quick way, for points well inside the hull. It gives up early on the rest, and
/// <see cref="InteriorPoint"/> takes over.
/// </remarks>
internal sealed class NewtonSolver(Moments moments)
{
    private const int MaxPasses = 12;

    /// <summary>A ray gets more passes where the other way would be on all the rows, and so cost more.</summary>
    private const int MaxPassesOnRay = 22;

    /// <summary>With a smaller pivot, 1 + λ·g cancels and loses more than the last three digits.</summary>
    private const double LeastPivot = 1e-6;

    public int Passes { get; private set; }

    /// <summary>Solves from the multiplier given, and leaves the solution in it.</summary>
    /// <returns>The crossing, with an infinite value outside the hull; null on giving up.</returns>
    public Crossing? Run(in Ray ray, in Goal goal, double t, Span<double> multiplier, bool isWarm, in Accuracy accuracy)
    {
        Cloud cloud = ray.Cloud;
        ReadOnlySpan<double> direction = ray.Direction;
        int d = multiplier.Length;
        int maxPasses = Math.Min(accuracy.MaxIterations, goal.IsFixed || Coreset.Suits(cloud) ? MaxPasses : MaxPassesOnRay);
        Span<double> work = stackalloc double[3 * d];
        Span<double> shift = work.Slice(0, d), step = work.Slice(d, d), pull = work.Slice(2 * d, d);

        // A first step that lands outside the domain is walked back towards λ = 0, which is always inside.
        for (int j = 0; j < d; j++) step[j] = multiplier[j];
        double dt = 0, lastLeast = 0, n = cloud.Total, concordance = cloud.LeastWeight < 1 ? 1 / cloud.LeastWeight : 1;

        // If the next pass is to reuse the Hessian, the square of the relative error that it will have.
        double staleness = 0;
        for (Passes = 1; ; Passes++)
        {
            ray.PointAt(t, shift);
            var (logs, least) = moments.Sweep(cloud, shift, multiplier, hessian: staleness == 0);

            // From very near a wall, y only doubles with each pass. So unless the start is known to be good, that is a setback too.
            if (1 + least > (isWarm && Passes == 1 ? 0 : (1 + lastLeast) / 16))
            {
                ReadOnlySpan<double> gradient = moments.First;
                Span<double> hessian = moments.Second;
                if (staleness == 0 && !(Cholesky.Factor(hessian, d) > LeastPivot)) return null;

                // Every λ·g is positive, by more than rounding: λ separates the point from the hull.
                if (least > 0 && least > 1e-6 * (1 + ray.Rounding * Math.Sqrt(Small.Dot(multiplier, multiplier))))
                    return goal.IsFixed ? Crossing.Outside(t) : null;

                lastLeast = least;
                double decrement = Cholesky.Solve(hessian, gradient, step);
                double value = 2 * logs + decrement, size = decrement, along = Small.Dot(direction, multiplier);
                double slope = -2 * n * along, drift = 0;
                dt = 0;
                if (!goal.IsFixed && decrement < 0.25 + value / 8 && value > 0)
                {
                    // Because (1 + λ·g)/y = 1, every derivative in t follows from the sums already in hand.
                    double mass = n - Small.Dot(multiplier, gradient), ahead = Small.Dot(direction, step) - along;
                    double spread = mass * mass * Cholesky.Solve(hessian, direction, pull);
                    double curvature = 2 * (spread - 2 * mass * along * ahead + along * along * (decrement - n));
                    slope = 2 * (along * (decrement + mass - n) - mass * (ahead + 2 * along));
                    if (!(slope > 0)) return null;

                    dt = Small.Clamp(goal.Step(t, value, slope, curvature), -t / 2, t / 2);
                    for (int j = 0; j < d; j++) step[j] += dt * (along * (step[j] - multiplier[j]) - mass * pull[j]);
                    value += dt * (slope + dt * curvature / 2);
                    slope += dt * curvature;
                    size += dt * dt * (spread + along * along * n);
                    drift = dt / t;
                }
                else if (!goal.IsFixed)
                {
                    drift = 1;
                }

                Small.AddScaled(step, 1, multiplier);
                t += dt;

                // The dual is self-concordant: what the quadratic model misses is at most the step's squared size times
                // the largest relative change in any y.
                double change = size * concordance;
                if (change < 1 && ray.Radius < double.MaxValue)
                {
                    double bound = (Math.Sqrt(Small.Dot(step, step)) * (ray.Radius + t) + Math.Abs(along * dt)) / (1 + least);
                    if (bound * bound < change) change = bound * bound;
                }
                if (accuracy.IsMet(value, size, Math.Max(change, staleness), drift, n)) return new(t, value > 0 ? value : 0, 1 / slope);

                // The last pass only confirms, so it can reuse the Hessian, which changes by at most 2√change. The next step is
                // usually far below its bound of √change times this one; if not, that costs one more pass.
                bool nextIsLast = staleness == 0 && change < 1e-3 && accuracy.IsMet(value, size * change / 100, 4 * change, 0, n);
                staleness = nextIsLast && goal.IsFixed ? 4 * change : 0;

                // Each y is bilinear in λ and t. This keeps it to its linear prediction, which matters where it is tiny.
                if (dt != 0 && along / Small.Dot(direction, multiplier) is var ratio and > 0.25 and < 4) (t, dt) = (t + dt * (ratio - 1), dt * ratio);
            }
            else
            {
                // The least y is concave along the step, so it stays above the chord: this much of the step is safe.
                double kept = 0.75 * (1 + lastLeast) / (lastLeast - least);
                if (!(least > -1e6)) return null;
                Small.AddScaled(step, kept - 1, multiplier);
                Small.Scale(step, kept, step);
                (t, dt, staleness) = (t + (kept - 1) * dt, kept * dt, 0);
            }
            if (Passes >= maxPasses) return null;
        }
    }
}
