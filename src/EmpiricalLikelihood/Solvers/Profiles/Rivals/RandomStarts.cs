using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>Starts with widely scattered weights, for the minima that several units make together.</summary>
internal sealed class RandomStarts : IRivalSearch
{
    /// <summary>Below this risk, no unit can be moved far enough for a second one to matter.</summary>
    private const double LeastRisk = 2;

    private const int MaxStarts = 40;

    /// <summary>Below this many units, valleys are narrower and climbs cheaper, so each unit of risk gets more than one start.</summary>
    private const double FewUnits = 40;

    /// <summary>Keeps every unit in the fit.</summary>
    private const double LeastFactor = 0.01;

    [ThreadStatic]
    private static RandomStream? stream;

    public static RandomStarts Instance { get; } = new();

    public int Count(in Incumbent incumbent) =>
        incumbent.CountRisks(LeastRisk) == 0
            ? 0
            : (int)Math.Min(MaxStarts, Math.Max(1, FewUnits / incumbent.Fit.Units.Count) * incumbent.Risk(0));

    public bool TryStart(int attempt, in Incumbent incumbent, Span<double> factors)
    {
        Draw(attempt, factors);
        return true;
    }

    /// <summary>Squared exponential draws, the same for the same attempt.</summary>
    public static void Draw(int attempt, Span<double> factors)
    {
        Random random = (stream ??= new()).Restart(0, attempt);
        for (int i = 0; i < factors.Length; i++)
            factors[i] = LeastFactor + Math.Pow(Math.Log(1 - random.NextDouble()), 2);
    }
}
