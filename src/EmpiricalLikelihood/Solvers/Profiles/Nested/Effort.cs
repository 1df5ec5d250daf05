namespace EmpiricalLikelihood.Solvers;

/// <summary>How exactly and for how long a <see cref="Branch"/> is followed.</summary>
/// <param name="Fall">The fall still to be had in the nuisance parameters, as a share of the statistic.</param>
/// <param name="Distance">The relative error allowed in a distance.</param>
/// <param name="MaxIterations">The most probes in a walk, and the most steps in a probe.</param>
/// <param name="MaxStalls">A minimisation that stalls is slow, so a walk is given up after so many.</param>
internal readonly record struct Effort(double Fall, double Distance, int MaxIterations, int MaxStalls)
{
    /// <summary>Near an edge, a profile's slope is too noisy to place a distance better than this.</summary>
    private const double LeastProfileTolerance = 1e-11;

    /// <summary>Enough for a walk to stay in its valley, when only its end is wanted as a start.</summary>
    public static Effort Rough { get; } = new(Fall: 1e-4, Distance: 1e-6, MaxIterations: 40, MaxStalls: 2);

    /// <summary>
    /// For an answer. The last Newton step, which is taken on trust, raises the fall to the power 3/2. There are
    /// stalls enough to halve a step down to the tolerance.
    /// </summary>
    public static Effort For(SolverOptions options, bool hasNuisance) =>
        new(
            Fall: Math.Pow(options.Tolerance, 2.0 / 3),
            Distance: hasNuisance ? Math.Max(options.Tolerance, LeastProfileTolerance) : options.Tolerance,
            options.MaxIterations,
            MaxStalls: 40
        );
}
