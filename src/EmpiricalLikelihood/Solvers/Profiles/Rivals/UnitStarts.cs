namespace EmpiricalLikelihood.Solvers;

/// <summary>Starts that change the weight of some units of high leverage, and of those that share their rows.</summary>
/// <param name="size">How many units, which are neighbours in the order of leverage.</param>
/// <param name="factor">What their frequencies are multiplied by.</param>
/// <param name="leastRisk">The <see cref="Incumbent.Risk"/> that each must pass.</param>
internal sealed class UnitStarts(int size, double factor, double leastRisk) : IRivalSearch
{
    /// <summary>Just keeps a unit in the fit.</summary>
    private const double Light = 0.02;

    /// <summary>Makes a unit's weight too dear for a climb to give up.</summary>
    private const double Heavy = 5;

    /// <summary>Below its risk, a multi-start search of small regressions found no rival.</summary>
    public static UnitStarts LeaveOneOut { get; } = new(1, Light, leastRisk: 0.7);

    /// <summary>Two units side by side mask each other, and share their leverage. Below this risk, neither moves far enough to matter.</summary>
    public static UnitStarts LeaveTwoOut { get; } = new(2, Light, leastRisk: 2);

    /// <summary>The other units must move to undo a held one's pull. Below this risk, they cannot.</summary>
    public static UnitStarts HoldOne { get; } = new(1, Heavy, leastRisk: 2);

    public int Count(in Incumbent incumbent) => incumbent.CountRisks(leastRisk) + 1 - size;

    public bool TryStart(int attempt, in Incumbent incumbent, Span<double> factors)
    {
        int reach = Math.Min(incumbent.Fit.Equations.Overlap - 1, factors.Length);
        foreach (int unit in incumbent.Fit.Leverage.Units.AsSpan(attempt, size))
        {
            for (int step = -reach; step <= reach; step++)
                factors[(unit + step + factors.Length) % factors.Length] = factor;
        }
        return true;
    }
}
