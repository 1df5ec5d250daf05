using EmpiricalLikelihood.Numerics;
using EmpiricalLikelihood.Solvers;

namespace EmpiricalLikelihood.Models;

/// <summary>
/// Starts far out in a least-squares profile. Every weighted fit is an average of exact fits to p rows, so a coefficient's
/// profile is finite just as far as such a fit reaches, often along a spike that no climb from the estimate finds.
/// </summary>
internal sealed class ElementalStarts : IRivalSearch
{
    private const int MaxStarts = 16;

    /// <summary>The exchanges have local maxima of their own, so a start tries up to this many first sets of rows.</summary>
    private const int MaxTriesAStart = 16;

    /// <summary>Rows times squared coefficients times tries, which keeps a search to milliseconds.</summary>
    private const double Budget = 2e5;

    /// <summary>How much the other rows together may draw the fit back from the exact one.</summary>
    private const double Dilution = 1e-2;

    public static ElementalStarts Instance { get; } = new();

    /// <summary>Nearly all the weight on a few rows costs a statistic of more than n.</summary>
    public int Count(in Incumbent incumbent) =>
        !incumbent.Gradient.IsEmpty && incumbent.Point.Value > incumbent.Fit.Units.Total
            ? Math.Min(MaxStarts, Tries(incumbent.Fit))
            : 0;

    public bool TryStart(int attempt, in Incumbent incumbent, Span<double> factors)
    {
        using ElementalFit fit = ThreadLocalPool<ElementalFit>.Rent();
        WeightedRows units = incumbent.Fit.Units;
        double goal = incumbent.Point.Distance + Vectors.Dot(incumbent.Gradient, incumbent.Fit.Centre);
        for (int seed = attempt; seed < Tries(incumbent.Fit); seed += MaxStarts)
        {
            if (!fit.TryPass(units, incumbent.Gradient, goal, seed, farthest: attempt % 2 == 0))
                continue;
            factors.Fill(Dilution / units.Total / Math.Max(1, fit.Sensitivity));
            foreach (int row in fit.Rows)
                factors[row] = 1 / units.Weight(row);
            return true;
        }
        return false;
    }

    private static int Tries(EquationFit fit) =>
        (int)Doubles.Clamp(Budget / fit.Units.Count / Math.Pow(fit.Equations.Parameters, 2), 2, MaxStarts * MaxTriesAStart);
}
