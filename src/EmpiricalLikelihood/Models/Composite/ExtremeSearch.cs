namespace EmpiricalLikelihood.Models;

/// <summary>The search for how far a single quantity goes in one direction, over the region of θ at a level. Used for one question.</summary>
internal abstract class ExtremeSearch(CompositeProblem problem, int side, SolverOptions options) : IDisposable
{
    public PoleCounter Poles { get; } = new(problem.Model, side);

    protected CompositeProblem Problem { get; } = problem;

    protected Composition Composition => Problem.Composition;

    protected SolverOptions Options { get; } = options;

    /// <summary>The highest point of the region, or any that reaches the goal.</summary>
    public abstract Extreme Highest(double level, Height goal);

    /// <summary>The least level at which the region reaches a goal, which is +∞ if none up to the ceiling does, and the point that does so.</summary>
    public abstract (double Level, Extreme Point) LeastLevel(Height goal, double ceiling);

    public virtual void Dispose() { }
}

/// <summary>A point of a region: the quantity's height, and the samples' white parameters x before they are expanded.</summary>
internal record Extreme(Height Height, double[] Position)
{
    /// <summary>A θ of the region at which the quantity is NaN, if that is what stopped the search.</summary>
    public double[]? Undefined { get; init; }

    /// <summary>The least level whose region was found to hold such a point, if a test was stopped by it.</summary>
    public double UndefinedFrom { get; init; }

    /// <summary>The height's derivative in the level, as γ grows too.</summary>
    public double Slope { get; init; } = double.NaN;

    public Doubts Doubts { get; init; }
}
