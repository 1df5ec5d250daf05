namespace EmpiricalLikelihood.Solvers;

/// <summary>A point on the graph of a function l along a ray.</summary>
/// <param name="Distance">How far along the ray, t.</param>
/// <param name="Value">l(t).</param>
/// <param name="InverseSlope">dt/dl. Unlike the slope it stays finite at the edge of l's domain, where it is 0.</param>
internal readonly record struct RayPoint(double Distance, double Value, double InverseSlope)
{
    /// <summary>A point where l is infinite.</summary>
    public static RayPoint Outside(double distance) => new(distance, double.PositiveInfinity, 0);
}
