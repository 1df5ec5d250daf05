namespace EmpiricalLikelihood.Solvers;

/// <summary>How a minimisation ended: over the multiplier alone, or over parameters too.</summary>
/// <param name="Outcome">Outside the hull and undefined describe the start, from which no step could be taken.</param>
/// <param name="Value">The statistic, if it was solved.</param>
internal readonly record struct Minimum(Outcome Outcome, double Value = 0)
{
    public bool IsSolved => Outcome == Outcome.Solved;

    public static Minimum Solved(double value) => new(Outcome.Solved, value);

    public bool IsBelow(double value) => IsSolved && Value < value;
}
