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
}
