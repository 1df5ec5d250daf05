using EmpiricalLikelihood.Solvers;

namespace EmpiricalLikelihood.Models;

/// <summary>−2 log R as a function of the parameter: one method on one model. Immutable and thread-safe.</summary>
/// <remarks>Directions and distances are in the model's white coordinates, centred on its estimate.</remarks>
internal abstract class LikelihoodRatio
{
    /// <summary>The statistic. If it is finite, <paramref name="details"/> receives what lies behind it.</summary>
    public abstract double Statistic(ReadOnlySpan<double> theta, SolverOptions options, StatisticDetails? details = null);

    /// <summary>How far along a unit direction the statistic reaches a level; +∞ if it never does.</summary>
    public abstract double BoundaryDistance(ReadOnlySpan<double> direction, double level, SolverOptions options);

    /// <summary>
    /// For a single parameter, the distances on one side at which the statistic is at most a level. They are disjoint and in order,
    /// and the first begins at the estimate.
    /// </summary>
    public virtual Segment[] Pieces(ReadOnlySpan<double> direction, double level, SolverOptions options) =>
        [new(0, BoundaryDistance(direction, level, options))];

    /// <summary>Whether the statistic is at most a level.</summary>
    public virtual bool Covers(ReadOnlySpan<double> theta, double level, SolverOptions options) =>
        Statistic(theta, options) <= level;
}
