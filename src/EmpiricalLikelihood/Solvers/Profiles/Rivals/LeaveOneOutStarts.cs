namespace EmpiricalLikelihood.Solvers;

/// <summary>Starts that take nearly all the weight from one unit of high leverage, and from those that share its rows.</summary>
internal sealed class LeaveOneOutStarts : IRivalSearch
{
    /// <summary>The <see cref="Incumbent.Risk"/> below which a multi-start search of small regressions found no rival.</summary>
    private const double LeastRisk = 0.7;

    /// <summary>Keeps the unit in the fit.</summary>
    private const double Factor = 0.02;

    public static LeaveOneOutStarts Instance { get; } = new();

    public int Count(in Incumbent incumbent) => incumbent.CountRisks(LeastRisk);

    public bool TryStart(int attempt, in Incumbent incumbent, Span<double> factors)
    {
        int unit = incumbent.Fit.Leverage.Units[attempt],
            reach = Math.Min(incumbent.Fit.Equations.Overlap - 1, factors.Length);
        for (int step = -reach; step <= reach; step++)
            factors[(unit + step + factors.Length) % factors.Length] = Factor;
        return true;
    }
}
