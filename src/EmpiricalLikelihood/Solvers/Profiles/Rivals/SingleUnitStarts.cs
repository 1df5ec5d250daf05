namespace EmpiricalLikelihood.Solvers;

/// <summary>Starts that take the weight from one unit of high leverage, or pile weight on it.</summary>
/// <param name="factor">What its frequency is multiplied by.</param>
/// <param name="leastRisk">The <see cref="Incumbent.Risk"/> below which a multi-start search of small regressions found no rival.</param>
internal sealed class SingleUnitStarts(double factor, double leastRisk) : IRivalSearch
{
    public static SingleUnitStarts Lighter { get; } = new(factor: 0.02, leastRisk: 0.7);

    public static SingleUnitStarts Heavier { get; } = new(factor: 15, leastRisk: 4);

    public int Count(in Incumbent incumbent) => incumbent.CountRisks(leastRisk);

    public bool TryStart(int attempt, in Incumbent incumbent, Span<double> factors)
    {
        factors[incumbent.Fit.Leverage.Units[attempt]] = factor;
        return true;
    }
}
