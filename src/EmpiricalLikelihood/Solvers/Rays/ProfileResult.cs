namespace EmpiricalLikelihood.Solvers;

/// <summary>How a search along a profile ended and, unless it stalled, where.</summary>
/// <param name="Outcome">How it ended.</param>
/// <param name="Point">The point that meets the target. Outside the hull, its distance is that of the edge.</param>
internal readonly record struct ProfileResult(Outcome Outcome, RayPoint Point)
{
    public static ProfileResult Stalled => new(Outcome.Stalled, default);

    public bool IsFound => Outcome is Outcome.Solved or Outcome.OutsideHull;

    public static ProfileResult At(RayPoint point) =>
        new(double.IsPositiveInfinity(point.Value) ? Outcome.OutsideHull : Outcome.Solved, point);

    /// <summary>Whether this shows the profile to be lower than another result does, by more than a relative margin.</summary>
    public bool Beats(in ProfileResult other, in RayTarget target, double margin)
    {
        if (!IsFound || !other.IsFound)
            return IsFound;
        if (Outcome != other.Outcome)
            return Outcome == Outcome.Solved;
        return target.IsFixed && Outcome == Outcome.Solved
            ? Point.Value < other.Point.Value * (1 - margin)
            : Point.Distance > other.Point.Distance * (1 + margin);
    }
}
