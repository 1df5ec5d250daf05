namespace EmpiricalLikelihood.Solvers;

/// <summary>A function along a ray, zero at its origin.</summary>
internal interface IRay
{
    /// <summary>
    /// The value and slope at a distance. An infinite value means that the ray cannot get there from where it was.
    /// </summary>
    (double Value, double Slope) Probe(double distance);
}

/// <summary>Bracketed Newton iteration for a <see cref="RayTarget"/> along a ray, with a relative tolerance.</summary>
internal static class RayRootFinder
{
    /// <summary>The share of the predicted way to the edge that one step may take.</summary>
    private const double EdgeShare = 0.95;

    /// <summary>The most that the distance grows in a step, so that a walk with a warm start keeps to its branch.</summary>
    private const double MaxGrowth = 4;

    /// <summary>Finds the first crossing beyond a point that is short of the goal.</summary>
    /// <param name="ray">The function.</param>
    /// <param name="target">Where to stop.</param>
    /// <param name="from">A distance short of the goal.</param>
    /// <param name="guess">The first distance to try.</param>
    /// <param name="tolerance">The relative error allowed in the distance.</param>
    /// <param name="maxIterations">The most probes.</param>
    /// <returns>The crossing; its distance is infinite if the function levels off short of the goal.</returns>
    public static RayPoint Find(IRay ray, in RayTarget target, double from, double guess, double tolerance, int maxIterations) =>
        TryFind(ray, target, from, guess, tolerance, maxIterations)
        ?? throw Failure.NotConverged("The search along a ray", maxIterations);

    /// <summary>As <see cref="Find"/>, but null if it does not converge.</summary>
    public static RayPoint? TryFind(IRay ray, in RayTarget target, double from, double guess, double tolerance, int maxIterations)
    {
        double low = from,
            high = double.PositiveInfinity,
            t = Math.Min(guess, target.Limit);
        double last = from,
            lastSlope = 0,
            lastRoot = double.NaN,
            lastEdge = double.NaN,
            room = double.PositiveInfinity,
            lastStep = room;
        for (int iteration = 0; iteration < maxIterations; iteration++)
        {
            var (value, slope) = ray.Probe(t);
            if (!Doubles.IsFinite(value))
            {
                // Not yet a bound: a ray that carries a warm start may get there in shorter steps.
                if (Math.Abs(t - last) <= tolerance * t)
                    return target.AtJump(last);
                room = Math.Abs(t - last) / 2;
                t = last == 0 && iteration > 8 ? t / 16 : (t + last) / 2;
                continue;
            }

            if (target.IsPassed(t, value))
                high = t;
            else if (t == target.Limit)
                return new(t, value, 1 / slope);
            else
                low = t;
            if (high - low <= tolerance * low)
                return target.AtJump(low);
            if (
                target.IsLevel
                && t == low
                && double.IsInfinity(high)
                && (t > 1e100 || (t > 1e6 && Math.Abs(slope) * t < 1e-7 * value))
            )
            {
                return new(double.PositiveInfinity, value, double.PositiveInfinity);
            }

            double next = double.NaN;
            if (slope > 0 && value > 0)
            {
                // Near the edge 1/slope is linear in t, so two slopes locate it. Failing that, suppose a parabola.
                double rate = lastSlope > 0 ? (t - last) / (1 / lastSlope - 1 / slope) : 2 * value;
                if (!(rate > 0 && rate < 1e3 * value))
                    rate = 1e3 * value;
                var curve = new BarrierCurve(t, value, rate / slope, rate);
                RayPoint root = curve.Meet(target);

                // The last prediction's error over the last step, scaled down to this step, estimates this one's.
                double step = Math.Abs(root.Distance - t),
                    error = step * Math.Abs((root.Distance - lastRoot) / (t - last));
                bool settled = step <= tolerance * t || (error <= tolerance * t && step * step <= 1e3 * tolerance * t * t);
                if (settled && !(target.IsFixed && Doubles.IsFinite(root.Value)))
                    return root;

                // To tell that a distance is on the edge or beyond it, the edge need not be found exactly.
                double doubt = Math.Abs(curve.Edge - lastEdge);
                if (
                    target.IsFixed
                    && curve.Gap < 1e-4 * t
                    && doubt < curve.Gap
                    && target.Limit - curve.Edge > 10 * doubt - Math.Min(1e-6 * t, curve.Gap / 2)
                )
                {
                    return RayPoint.Outside(Math.Min(curve.Edge, target.Limit));
                }

                lastEdge = curve.Edge;
                lastRoot = root.Distance;
                next = Math.Min(root.Distance, t + EdgeShare * curve.Gap);
            }
            else if (!target.IsFixed && Doubles.IsFinite(high) && value > 0)
            {
                // A falling function can still cross a goal that falls faster.
                next = t + HalleyStep.Towards(target, t, value, slope, 0);
                if (Math.Abs(next - t) <= tolerance * t)
                    return new(next, value + slope * (next - t), 1 / slope);
            }

            if (double.IsInfinity(high))
            {
                double growth = t > 100 ? 10 * MaxGrowth : MaxGrowth;
                next = next > t ? Math.Min(next, growth * t) : 2 * t;
            }
            else if (!(next > low && next < high) || (iteration > 20 && Math.Abs(next - t) > lastStep / 2))
            {
                next = (low + high) / 2;
            }
            next = Math.Min(target.Limit, Doubles.Clamp(next, t - room, t + room));
            (last, lastSlope, lastStep, t) = (t, slope, Math.Abs(next - t), next);
            room *= 2;
        }
        return null;
    }
}
