namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// A local model of l along a ray, l(t + s) = l − rate · log(1 − s/gap), where gap = rate/slope. It matches any value,
/// slope and positive curvature, and it becomes exact as t nears the edge of the domain, which is then a gap away.
/// </summary>
internal readonly record struct BarrierCurve(double Distance, double Value, double Gap, double Rate)
{
    public double Edge => Distance + Gap;

    public RayPoint AtValue(double value)
    {
        double fall = Math.Min((Value - value) / Rate, 50);
        double shrink = Math.Exp(fall);

        // eˣ − 1 without cancellation. Math.NET's Expm1 allocates.
        return new(Distance - Gap * Math.Tanh(fall / 2) * (shrink + 1), value, Gap / Rate * shrink);
    }

    public RayPoint AtDistance(double distance)
    {
        double share = (distance - Distance) / Gap;
        if (share >= 1)
            return RayPoint.Outside(Edge);
        return new(distance, Value - Rate * MathNet.Numerics.SpecialFunctions.Log1p(-share), Gap / Rate * (1 - share));
    }

    /// <summary>Where a model of l meets the target, or NaN if that is not found. The caller checks this prediction against l.</summary>
    public RayPoint Meet(in RayTarget target)
    {
        if (target.IsLevel)
            return AtValue(target.Value);
        if (target.IsFixed)
            return AtDistance(target.Value);

        // The target is at or above the value that would stretch the edge itself to the target.
        double floor = target.Expansion.Inverse(target.Value / Edge);
        if (floor - Value > 40 * Rate)
            return AtValue(floor);

        // Newton's method on the value, which is well conditioned both near the origin and at the edge.
        double ceiling = double.PositiveInfinity;
        RayPoint point = AtValue(Math.Max(floor, Value));
        for (int i = 0; i < 100; i++)
        {
            double t = point.Distance,
                value = point.Value,
                excess = target.Expansion.Excess(value);
            double residual = t - target.Value + t * excess;
            if (residual > 0)
                ceiling = value;
            else
                floor = value;

            double next =
                value - residual / (point.InverseSlope * (1 + excess) + Math.Max(t, 0) * excess * target.Expansion.Power / value);
            if (Math.Abs(next - value) <= 1e-8 * Math.Min(value, Rate) + 4 * Doubles.Epsilon * value)
                return AtValue(next);
            if (!(next > floor && next < ceiling))
                next = Doubles.IsFinite(ceiling) ? (floor + ceiling) / 2 : 2 * value + Rate;
            point = AtValue(next);
        }
        return new(double.NaN, double.NaN, double.NaN);
    }
}
