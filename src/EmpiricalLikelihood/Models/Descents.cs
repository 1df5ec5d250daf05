using EmpiricalLikelihood.Solvers;

namespace EmpiricalLikelihood.Models;

/// <summary>The steps of a search for the least minimum of the statistic, which is the estimate where there are extra equations.</summary>
internal static class Descents
{
    /// <summary>Two descents to one minimum, or to mirror images of it, differ by less than this share of 1 + the statistic.</summary>
    private const double SameMinimum = 1e-7;

    /// <summary>The factor by which the adjustment that leads into the hull is weakened each time.</summary>
    private const double Weakening = 4;

    /// <summary>If so slight a pseudo-observation does not lead into the hull, there is no way in from here.</summary>
    private const double LeastAdjustment = 1e-6;

    /// <summary>A descent that ends within this white distance has not run off.</summary>
    private const double Near = 1;

    /// <summary>Moves a white φ to a local minimum. From outside the hull, ever weaker adjustments lead the way in.</summary>
    public static Minimum FromAnywhere(Equations equations, double[] phi)
    {
        Minimum minimum = StatisticMinimizer.Minimize(equations, phi);
        for (double level = 1; !minimum.IsSolved && level > LeastAdjustment; level /= Weakening)
        {
            StatisticMinimizer.Minimize(equations, phi, level);
            minimum = StatisticMinimizer.Minimize(equations, phi);
        }
        return minimum;
    }

    /// <summary>Whether a descent has ended at a true minimum, clearly below the best so far if there is one.</summary>
    public static bool Improves(Equations equations, double[] phi, Minimum minimum, double? best) =>
        minimum.IsBelow(best - SameMinimum * (1 + best) ?? double.PositiveInfinity) && !HasRunOff(equations, phi, minimum.Value);

    /// <summary>On the way to infinity the statistic levels off, and it is no higher twice as far out.</summary>
    private static bool HasRunOff(Equations equations, double[] phi, double minimum)
    {
        using var buffers = EquationBuffers.Rent(equations, equations.Units);
        if (phi.Sum(part => part * part) < Near * Near || !equations.Evaluate(Array.ConvertAll(phi, part => 2 * part), buffers))
            return false;
        using var solver = DualSolver.Rent();
        DualSolution farther = solver.Solve(buffers.Values, default, SolverOptions.Default.StoppingRule());
        return farther.Outcome == Outcome.Solved && farther.Statistic <= minimum + SameMinimum * (1 + minimum);
    }
}
