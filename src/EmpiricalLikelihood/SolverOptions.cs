using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood;

/// <summary>How exactly and for how long the solvers work. Immutable.</summary>
public sealed class SolverOptions
{
    /// <summary>Creates options.</summary>
    /// <param name="tolerance">The relative error allowed in a statistic or in a distance to a boundary, from 1e-14 to 0.01.</param>
    /// <param name="maxIterations">The most iterations of any one solver. One that reaches it has not converged.</param>
    public SolverOptions(double tolerance = 1e-12, int maxIterations = 1000)
    {
        Tolerance = Guard.Between(tolerance, 1e-14, 0.01, nameof(tolerance));
        MaxIterations = Guard.AtLeast(maxIterations, 1, nameof(maxIterations));
    }

    /// <summary>The relative error allowed in a statistic or in a distance to a boundary.</summary>
    public double Tolerance { get; }

    /// <summary>The most iterations of any one solver.</summary>
    public int MaxIterations { get; }

    internal static SolverOptions Default { get; } = new();

    internal Accuracy Accuracy(bool polished = false) => new(Tolerance, MaxIterations, polished);
}
