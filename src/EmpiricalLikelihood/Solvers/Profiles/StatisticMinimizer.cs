namespace EmpiricalLikelihood.Solvers;

/// <summary>A local minimum of the statistic over all the parameters, which is a profile with no constraint.</summary>
internal static class StatisticMinimizer
{
    /// <summary>Moves φ downhill to a local minimum, for a fitter.</summary>
    /// <param name="equations">Equations that are independent, and whose φ is roughly white.</param>
    /// <param name="phi">The start, and then the lowest point reached.</param>
    /// <param name="adjustment">The a of a pseudo-observation −a·ḡ, which makes the statistic finite; 0 for none.</param>
    /// <param name="units">A resample of the equations' units, to use in their place.</param>
    public static Minimum Minimize(Equations equations, Span<double> phi, double adjustment = 0, WeightedRows? units = null)
    {
        units ??= equations.Units;
        if (adjustment > 0)
            units = (equations = new AugmentedEquations(equations, units, [new(-adjustment, 0)])).Units;
        using var search = NewtonSearch.Rent();
        var iterate = search.Add<ParameterIterate>(new(equations, units, new double[phi.Length], []), SolverOptions.Default);
        if (!iterate.StartAt(phi))
            return new(iterate.Outcome);

        // An adjusted minimum only leads the way to the original one.
        StoppingRule rule = SolverOptions.Default.StoppingRule(polished: adjustment == 0);
        bool isFound = search.Solve(new(), RayTarget.At(0), rule).IsConverged;
        iterate.Phi.CopyTo(phi);
        return isFound ? new(Outcome.Solved, iterate.Statistic) : new(Outcome.Stalled);
    }
}

/// <summary>How a minimisation ended.</summary>
/// <param name="Outcome">Outside the hull and undefined describe the start, from which no step could be taken.</param>
/// <param name="Value">The statistic, if it was solved.</param>
internal readonly record struct Minimum(Outcome Outcome, double Value = 0)
{
    public bool IsSolved => Outcome == Outcome.Solved;

    public bool IsBelow(double value) => IsSolved && Value < value;
}
