namespace EmpiricalLikelihood.Solvers;

/// <summary>Starts that take nearly all the weight from some units of high leverage, and from those that share their rows.</summary>
/// <param name="size">How many units, which are neighbours in the order of leverage.</param>
/// <param name="leastRisk">The <see cref="Incumbent.Risk"/> that each must pass.</param>
internal sealed class LeaveOutStarts(int size, double leastRisk) : IRivalSearch
{
    /// <summary>Keeps the unit in the fit.</summary>
    private const double Factor = 0.02;

    /// <summary>Below its risk, a multi-start search of small regressions found no rival.</summary>
    public static LeaveOutStarts One { get; } = new(1, leastRisk: 0.7);

    /// <summary>Two units side by side mask each other, and share their leverage. Below this risk, neither moves far enough to matter.</summary>
    public static LeaveOutStarts Two { get; } = new(2, leastRisk: 2);

    public int Count(in Incumbent incumbent) => incumbent.CountRisks(leastRisk) + 1 - size;

    public bool TryStart(int attempt, in Incumbent incumbent, Span<double> factors)
    {
        int reach = Math.Min(incumbent.Fit.Equations.Overlap - 1, factors.Length);
        foreach (int unit in incumbent.Fit.Leverage.Units.AsSpan(attempt, size))
        {
            for (int step = -reach; step <= reach; step++)
                factors[(unit + step + factors.Length) % factors.Length] = Factor;
        }
        return true;
    }
}
