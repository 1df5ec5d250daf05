namespace EmpiricalLikelihood.Solvers;

/// <summary>What an <see cref="IRay"/> found at one distance.</summary>
/// <param name="Outcome">Whether there is a value, or why not.</param>
/// <param name="Value">The function, if it was solved.</param>
/// <param name="Slope">Its derivative in the distance.</param>
/// <param name="IsPlateau">Whether the function is known to keep this value from here on.</param>
internal readonly record struct RayProbe(Outcome Outcome, double Value = 0, double Slope = 0, bool IsPlateau = false)
{
    public bool IsSolved => Outcome == Outcome.Solved;

    /// <summary>For a function that cannot fail, and is +∞ beyond its domain.</summary>
    public static RayProbe Of((double Value, double Slope) point) =>
        Doubles.IsFinite(point.Value) ? new(Outcome.Solved, point.Value, point.Slope) : new(Outcome.OutsideHull);
}
