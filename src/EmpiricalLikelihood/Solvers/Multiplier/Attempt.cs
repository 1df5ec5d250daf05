namespace EmpiricalLikelihood.Solvers;

/// <summary>What one algorithm made of a problem. If it stalled, the point means nothing, and another may try.</summary>
internal readonly record struct Attempt(Outcome Outcome, RayPoint Point)
{
    public static Attempt Stalled => new(Outcome.Stalled, default);

    public bool IsStalled => Outcome == Outcome.Stalled;

    public static Attempt Solved(RayPoint point) => new(Outcome.Solved, point);

    /// <summary>The statistic of a problem that has no ray.</summary>
    public static Attempt Solved(double statistic) => Solved(new RayPoint(0, statistic, 0));

    public static Attempt OutsideHull(double distance = 0) => new(Outcome.OutsideHull, RayPoint.Outside(distance));
}
