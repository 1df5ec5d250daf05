namespace EmpiricalLikelihood.Models;

/// <summary>−2 log R as a function of the parameter: one method on one model. Immutable and thread-safe.</summary>
/// <remarks>Directions and distances are in the model's white coordinates, centred on its estimate.</remarks>
internal abstract class Surface
{
    /// <summary>The statistic. If it is finite, <paramref name="solution"/> receives what lies behind it.</summary>
    public abstract double Statistic(ReadOnlySpan<double> theta, SolverOptions options, Solution? solution = null);

    /// <summary>How far along a unit direction the statistic reaches a level; +∞ if it never does.</summary>
    public abstract double Reach(ReadOnlySpan<double> direction, double level, SolverOptions options);

    /// <summary>Whether the statistic is at most a level.</summary>
    public virtual bool Covers(ReadOnlySpan<double> theta, double level, SolverOptions options) =>
        Statistic(theta, options) <= level;
}

/// <summary>What lies behind a statistic.</summary>
internal sealed class Solution
{
    /// <summary>In the units of the caller's estimating values.</summary>
    public double[] Multiplier { get; set; } = [];

    public double[] Weights { get; set; } = [];

    /// <summary>In white coordinates.</summary>
    public double[] Gradient { get; set; } = [];

    /// <summary>Null if it is θ itself.</summary>
    public double[]? Preimage { get; set; }

    public double ExpansionFactor { get; set; } = 1;
}
