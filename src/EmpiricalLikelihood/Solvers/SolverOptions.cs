using EmpiricalLikelihood.Solvers;

namespace EmpiricalLikelihood;

/// <summary>How exactly, for how long and on how many threads the solvers work. Immutable.</summary>
public sealed class SolverOptions
{
    private SolverOptions? onOneThread;

    /// <summary>Creates options.</summary>
    /// <param name="tolerance">
    /// The relative error allowed in a statistic or in a distance to a boundary, from 1e-14 to 0.01.
    /// </param>
    /// <param name="maxIterations">The most iterations of any one solver. One that reaches it has not converged.</param>
    /// <param name="maxDegreeOfParallelism">
    /// The most threads for a large sample, the rows of a summary or a simulated calibration; by default, one a processor. It
    /// does not change any result.
    /// </param>
    public SolverOptions(double tolerance = 1e-12, int maxIterations = 1000, int? maxDegreeOfParallelism = null)
    {
        (Threads, MaxDegreeOfParallelism) = (Guard.Threads(maxDegreeOfParallelism), maxDegreeOfParallelism);
        Tolerance = Guard.Between(tolerance, 1e-14, 0.01, nameof(tolerance));
        MaxIterations = Guard.AtLeast(maxIterations, 1, nameof(maxIterations));
    }

    /// <summary>The relative error allowed in a statistic or in a distance to a boundary.</summary>
    public double Tolerance { get; }

    /// <summary>The most iterations of any one solver.</summary>
    public int MaxIterations { get; }

    /// <summary>The most threads to use; null for one a processor.</summary>
    public int? MaxDegreeOfParallelism { get; }

    internal static SolverOptions Default { get; } = new();

    internal int Threads { get; }

    /// <summary>The most starts in the search for a rival minimum of a profile.</summary>
    internal int MaxRivalStarts { get; private init; } = int.MaxValue;

    /// <summary>Whether these are for a resample, whose statistic is only one of many behind a quantile.</summary>
    internal bool IsForResample => MaxRivalStarts < int.MaxValue;

    /// <summary>A rival search to leave out, so that tests can show what it alone finds.</summary>
    internal object? OmittedSearch { get; init; }

    internal bool Matches(SolverOptions other) =>
        (Tolerance, MaxIterations, MaxDegreeOfParallelism)
        == (other.Tolerance, other.MaxIterations, other.MaxDegreeOfParallelism);

    internal StoppingRule StoppingRule(bool polished = false) => new(Tolerance, MaxIterations, polished, Threads);

    /// <summary>For one of several tasks that share the threads.</summary>
    internal SolverOptions OnThreads(int threads) =>
        new(Tolerance, MaxIterations, threads) { MaxRivalStarts = MaxRivalStarts, OmittedSearch = OmittedSearch };

    /// <summary>For one replicate of a simulation, which has the threads.</summary>
    internal SolverOptions OnOneThread() => onOneThread ??= new(Tolerance, MaxIterations, 1);

    /// <summary>
    /// The first few starts find nearly all rival minima, and the rest would move a quantile far less than resampling does.
    /// </summary>
    internal SolverOptions ForResample() => new(Tolerance, MaxIterations, 1) { MaxRivalStarts = 4 };
}
