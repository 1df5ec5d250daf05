namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// A local model of l along a ray, l(t + s) = l − rate · log(1 − s/gap), where gap = rate/slope. It matches any value,
/// slope and positive curvature, and it becomes exact as t nears the edge of the domain, which is then a gap away.
/// </summary>
internal readonly record struct BarrierCurve(double Distance, double Value, double Gap, double Rate)
{
    /// <summary>Keeps an exponential finite. A point e⁵⁰ gaps back is far behind the origin, where it only gives a sign.</summary>
    private const double MaxFall = 50;

    /// <summary>So many rates above the present value, e⁻⁴⁰ of the gap is left: that is the edge, to rounding.</summary>
    private const double RiseToEdge = 40;

    /// <summary>Newton's method squares the error, so a relative step this small leaves only rounding.</summary>
    private const double LastStep = 1e-8;

    /// <summary>Enough for bisection alone to use up a double's digits.</summary>
    private const int MaxIterations = 100;

    public double Edge => Distance + Gap;

    public RayPoint AtValue(double value)
    {
        double fall = Math.Min((Value - value) / Rate, MaxFall);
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

    /// <summary>Where the curve meets the target, or NaN if that is not found. The caller checks this prediction against l.</summary>
    public RayPoint Meet(in RayTarget target) =>
        target.IsLevel ? AtValue(target.Value)
        : target.IsFixed ? AtDistance(target.Value)
        : MeetPreimage(target);

    private RayPoint MeetPreimage(in RayTarget target)
    {
        // The root is at or above the value that would expand the edge itself to the target.
        double floor = target.Expansion.Inverse(target.Value / Edge);
        if (floor - Value > RiseToEdge * Rate)
            return AtValue(floor);

        // Newton's method on the value, which is well conditioned both near the origin and at the edge.
        double ceiling = double.PositiveInfinity;
        RayPoint point = AtValue(Math.Max(floor, Value));
        for (int i = 0; i < MaxIterations; i++)
        {
            double t = point.Distance,
                value = point.Value,
                excess = target.Expansion.Excess(value);
            double residual = t - target.Value + t * excess;
            (floor, ceiling) = residual > 0 ? (floor, value) : (value, ceiling);

            double next =
                value - residual / (point.InverseSlope * (1 + excess) + Math.Max(t, 0) * excess * target.Expansion.Power / value);
            if (Math.Abs(next - value) <= LastStep * Math.Min(value, Rate) + 4 * Doubles.Epsilon * value)
                return AtValue(next);
            if (!(next > floor && next < ceiling))
                next = Doubles.IsFinite(ceiling) ? (floor + ceiling) / 2 : 2 * value + Rate;
            point = AtValue(next);
        }
        return new(double.NaN, double.NaN, double.NaN);
    }
}
