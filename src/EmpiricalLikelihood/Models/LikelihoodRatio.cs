namespace EmpiricalLikelihood.Models;

/// <summary>−2 log R as a function of the parameter: one method on one model. Immutable and thread-safe.</summary>
/// <remarks>Directions and distances are in the model's white coordinates, centred on its estimate.</remarks>
internal abstract class LikelihoodRatio
{
    /// <summary>The statistic. If it is finite, <paramref name="details"/> receives what lies behind it.</summary>
    public abstract double Statistic(ReadOnlySpan<double> theta, SolverOptions options, StatisticDetails? details = null);

    /// <summary>The same at a white distance from a sample's estimate, which loses no digits to a large offset.</summary>
    public virtual double StatisticAt(
        SampleModel sample,
        ReadOnlySpan<double> direction,
        double distance,
        SolverOptions options,
        StatisticDetails? details
    ) => Statistic(sample.Point(direction, distance), options, details);

    /// <summary>Adds the sample that this is the statistic of to a search over several.</summary>
    public virtual SampleIterate Iterate(SampleModel sample, NewtonSearch search, SolverOptions options)
    {
        search.Samples.Add(new SolvedIterate(sample, this, options));
        return search.Samples[^1];
    }

    /// <summary>How far along a unit direction the statistic reaches a level; +∞ if it never does.</summary>
    public abstract double BoundaryDistance(ReadOnlySpan<double> direction, double level, SolverOptions options);

    /// <summary>
    /// For a single parameter, the distances on one side at which the statistic is at most a level. They are disjoint and in order,
    /// and the first begins at the estimate.
    /// </summary>
    public virtual ValueRange[] Pieces(ReadOnlySpan<double> direction, double level, SolverOptions options) =>
        [new(0, BoundaryDistance(direction, level, options))];

    /// <summary>For a single parameter, the values at which the statistic is at most a level, as disjoint ranges in order.</summary>
    /// <param name="model">The model that this is a ratio of.</param>
    /// <param name="level">The level.</param>
    /// <param name="side">If it is −1 or 1, only the values below the estimate, or above it, need be right.</param>
    /// <param name="options">The options.</param>
    public virtual ValueRange[] Set(Model model, double level, int side, SolverOptions options) =>
        ValueRange.Union(
            from double sign in side == 0 ? [-1.0, 1] : new double[] { side }
            from piece in Pieces([sign], level, options)
            select ValueRange.Between(model.Point([sign], piece.Lower)[0], model.Point([sign], piece.Upper)[0])
        );

    /// <summary>Whether the statistic is at most a level.</summary>
    public virtual bool Covers(ReadOnlySpan<double> theta, double level, SolverOptions options) =>
        Statistic(theta, options) <= level;
}
