using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>A local minimum of the statistic over all the parameters.</summary>
internal sealed class StatisticMinimizer : IDisposable
{
    /// <summary>A thin, curved valley can take this many.</summary>
    private const int MaxSteps = 200;

    /// <summary>The fall left at which the original statistic's minimum is found to rounding.</summary>
    private const double Exact = 1e-18;

    /// <summary>An adjusted minimum only leads the way to the original one.</summary>
    private const double Rough = 1e-8;

    private readonly Objective objective = new();
    private readonly NuisanceMinimizer minimizer;

    public StatisticMinimizer() => minimizer = new(objective);

    /// <summary>Moves φ downhill to a local minimum, for a fitter.</summary>
    /// <param name="equations">Equations that are independent, and whose φ is roughly white.</param>
    /// <param name="phi">The start, and then the lowest point reached.</param>
    /// <param name="adjustment">The a of a pseudo-observation −a·ḡ, which makes the statistic finite; 0 for none.</param>
    /// <param name="units">A resample of the equations' units, to use in their place.</param>
    public static Minimum Minimize(Equations equations, Span<double> phi, double adjustment = 0, WeightedRows? units = null)
    {
        var model = new Parametrization(
            equations,
            units ?? equations.Units,
            new double[phi.Length],
            Matrices.Diagonal(phi.Length, 1),
            [.. Enumerable.Range(0, equations.Count)],
            adjustment > 0 ? [new(-adjustment, 0)] : []
        );
        using StatisticMinimizer search = Rent(model, SolverOptions.Default, euclidean: false);
        return search.minimizer.Minimize(phi, adjustment > 0 ? Rough : Exact, MaxSteps);
    }

    /// <summary>Moves x roughly to the bottom of its valley, in a part of the space that nobody asked about.</summary>
    public static Minimum Explore(Parametrization model, Span<double> x, SolverOptions options, bool euclidean)
    {
        using StatisticMinimizer search = Rent(model, options, euclidean);
        search.objective.Values.IsExploring = true;
        return search.minimizer.Minimize(x, Effort.Rough.Fall, Effort.Rough.MaxIterations);
    }

    /// <summary>The statistic at x = 0, which is inside the hull.</summary>
    public static double AtCentre(Parametrization model)
    {
        using StatisticMinimizer search = Rent(model, SolverOptions.Default, euclidean: false);
        return search.objective.Evaluate(new double[model.Coordinates]) is { IsSolved: true } centre
            ? centre.Value
            : throw Failure.NotConverged("The statistic at the estimate", SolverOptions.Default.MaxIterations);
    }

    public void Dispose()
    {
        objective.Release();
        ThreadLocalPool<StatisticMinimizer>.Return(this);
    }

    private static StatisticMinimizer Rent(Parametrization model, SolverOptions options, bool euclidean)
    {
        StatisticMinimizer search = ThreadLocalPool<StatisticMinimizer>.Rent();
        search.objective.Pose(model, options, euclidean);
        search.minimizer.Reset(0);
        return search;
    }
}
