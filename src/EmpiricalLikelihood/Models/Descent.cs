namespace EmpiricalLikelihood.Models;

/// <summary>The end of a local minimisation of the statistic. With extra equations, the least of these is the estimate.</summary>
/// <param name="Equations">Equations whose φ is roughly white.</param>
/// <param name="Phi">Where it ended.</param>
/// <param name="Minimum">How it ended.</param>
internal sealed record Descent(Equations Equations, double[] Phi, Minimum Minimum)
{
    /// <summary>Two descents to one minimum, or to mirror images of it, differ by less than this share of 1 + the statistic.</summary>
    private const double SameMinimum = 1e-7;

    /// <summary>The factor by which the adjustment that leads into the hull is weakened each time.</summary>
    private const double Weakening = 4;

    /// <summary>If so slight a pseudo-observation does not lead into the hull, there is no way in from here.</summary>
    private const double LeastAdjustment = 1e-6;

    /// <summary>A descent that ends within this white distance has not run off.</summary>
    private const double Near = 1;

    /// <summary>Descends from a φ, which it overwrites, if that is inside the hull.</summary>
    public static Descent From(Equations equations, double[] phi) =>
        new(equations, phi, StatisticMinimizer.Minimize(equations, phi));

    /// <summary>The same from any φ. From outside the hull, ever weaker adjustments lead the way in.</summary>
    public static Descent FromAnywhere(Equations equations, double[] phi)
    {
        Descent descent = From(equations, phi);
        for (double level = 1; !descent.Minimum.IsSolved && level > LeastAdjustment; level /= Weakening)
        {
            StatisticMinimizer.Minimize(equations, phi, level);
            descent = From(equations, phi);
        }
        return descent;
    }

    /// <summary>New starts at some signed distances from a centre, along each axis.</summary>
    public static IEnumerable<double[]> StartsAround(double[] centre, double[] distances) =>
        from distance in distances
        from axis in Enumerable.Range(0, centre.Length)
        select centre.Select((part, k) => k == axis ? part + distance : part).ToArray();

    /// <summary>The first true minimum, unless a later one is clearly lower; null if there is none.</summary>
    public static Descent? Least(IEnumerable<Descent?> descents) =>
        Multistart.Best(descents.Prepend(null), (found, best) => found!.Beats(best?.Minimum.Value), _ => false);

    private bool Beats(double? best) =>
        Minimum.IsBelow(best - SameMinimum * (1 + best) ?? double.PositiveInfinity) && !HasRunOff();

    /// <summary>On the way to infinity the statistic levels off, and it is no higher twice as far out.</summary>
    private bool HasRunOff()
    {
        using var buffers = EquationBuffers.Rent(Equations, Equations.Units);
        if (Vectors.Length(Phi) < Near || !Equations.Evaluate(Array.ConvertAll(Phi, part => 2 * part), buffers))
            return false;
        using var solver = DualSolver.Rent();
        DualSolution farther = solver.Solve(buffers.Values, default, SolverOptions.Default.StoppingRule());
        return farther.Outcome == Outcome.Solved && farther.Statistic <= Minimum.Value + SameMinimum * (1 + Minimum.Value);
    }
}
