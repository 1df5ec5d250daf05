namespace EmpiricalLikelihood.Models;

/// <summary>The search for how far a single quantity goes in one direction, over the region of θ at a level. Used for one question.</summary>
internal abstract class ExtremeSearch(CompositeProblem problem, int side, SolverOptions options)
{
    public Altimeter Altimeter { get; } = new(problem.Model, side);

    protected CompositeProblem Problem { get; } = problem;

    protected Composition Composition => Problem.Composition;

    protected SolverOptions Options { get; } = options;

    /// <summary>The highest point of the region, or any that reaches the goal.</summary>
    public abstract Extreme Highest(double level, Height goal);

    /// <summary>The least level at which the region reaches a goal, which is +∞ if none up to the ceiling does, and the point that does so.</summary>
    public abstract (double Level, Extreme Point) LeastLevel(Height goal, double ceiling);
}

/// <summary>A point of a region.</summary>
/// <param name="Height">The quantity's height there.</param>
/// <param name="Roots">Its <see cref="RootChart"/> coordinates.</param>
/// <param name="Obstacle">A θ where the quantity is NaN, or that stands for one infinitely far, if that is what stopped the search.</param>
internal record Extreme(Height Height, double[] Roots, double[]? Obstacle = null)
{
    /// <summary>Whether the coordinates are those of the chart by normals.</summary>
    public bool ByNormal { get; init; }
}
