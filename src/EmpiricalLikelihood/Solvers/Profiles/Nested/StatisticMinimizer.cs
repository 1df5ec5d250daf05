using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>A local minimum of the statistic over all the parameters, for fitters.</summary>
internal static class StatisticMinimizer
{
    /// <summary>A thin, curved valley can take this many.</summary>
    private const int MaxSteps = 200;

    /// <summary>The fall left at which the original statistic's minimum is found to rounding.</summary>
    private const double Exact = 1e-18;

    /// <summary>An adjusted minimum only leads the way to the original one.</summary>
    private const double Rough = 1e-8;

    /// <summary>Moves φ downhill to a local minimum.</summary>
    /// <param name="equations">Equations that are independent, and whose φ is roughly white.</param>
    /// <param name="phi">The start, and then the lowest point reached.</param>
    /// <param name="adjustment">The a of a pseudo-observation −a·ḡ, which makes the statistic finite; 0 for none.</param>
    /// <param name="units">A resample of the equations' units, to use in their place.</param>
    public static Minimum Minimize(Equations equations, Span<double> phi, double adjustment = 0, WeightedRows? units = null)
    {
        if (EquationFit.Of(equations, units ?? equations.Units, new double[phi.Length], 0).IfItExists is not { } fit)
            return new(Outcome.Undefined);
        var objective = new Objective(fit, Matrices.Diagonal(phi.Length, 1), adjustment > 0 ? [new(-adjustment, 0)] : []);
        double value = new NuisanceMinimizer(objective, 0).Minimize(phi, adjustment > 0 ? Rough : Exact, MaxSteps);
        return Doubles.IsFinite(value)
            ? Minimum.Solved(value)
            : new(
                double.IsNaN(value) ? Outcome.Stalled
                : objective.IsUndefined ? Outcome.Undefined
                : Outcome.OutsideHull
            );
    }
}
