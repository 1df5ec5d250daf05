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

    /// <summary>Every derived copy is made here, so that none loses an internal property.</summary>
    private SolverOptions(SolverOptions original, int? maxDegreeOfParallelism)
        : this(original.Tolerance, original.MaxIterations, maxDegreeOfParallelism)
    {
        (Cancellation, Progress) = (original.Cancellation, original.Progress);
        (IsForResample, Findings) = (original.IsForResample, original.Findings);
    }

    /// <summary>The relative error allowed in a statistic or in a distance to a boundary.</summary>
    public double Tolerance { get; }

    /// <summary>The most iterations of any one solver.</summary>
    public int MaxIterations { get; }

    /// <summary>The most threads to use; null for one a processor.</summary>
    public int? MaxDegreeOfParallelism { get; }

    internal static SolverOptions Default { get; } = new();

    internal int Threads { get; }

    /// <summary>Every iteration checks this at each step.</summary>
    internal CancellationToken Cancellation { get; private init; }

    /// <summary>Is told the share done of the call, or of the table's row, that these options serve.</summary>
    internal IProgress<double>? Progress { get; private init; }

    /// <summary>Whether these are for a resample, whose statistic is only one of many behind a quantile.</summary>
    internal bool IsForResample { get; private init; }

    /// <summary>Where searches note their doubts; null if the result is a bare number, which has no place for them.</summary>
    internal Findings? Findings { get; private init; }

    internal void Note(Doubts doubts) => Findings?.Doubts |= doubts;

    internal SolverOptions With(Findings? findings) => new(this, MaxDegreeOfParallelism) { Findings = findings };

    internal bool Matches(SolverOptions other) =>
        (Tolerance, MaxIterations, MaxDegreeOfParallelism)
        == (other.Tolerance, other.MaxIterations, other.MaxDegreeOfParallelism);

    internal StoppingRule StoppingRule(bool polished = false) => new(Tolerance, MaxIterations, polished, Threads, Cancellation);

    internal SolverOptions With(CancellationToken cancellation, IProgress<double>? progress) =>
        new(this, MaxDegreeOfParallelism) { Cancellation = cancellation, Progress = progress };

    /// <summary>For the stage of a call that takes its progress from one share to another.</summary>
    internal SolverOptions ForStage(double from, double to) => With(Cancellation, ProgressRelay.Between(Progress, from, to));

    /// <summary>Ends a call, or a stage of one, by reporting that all of it is done.</summary>
    internal T Finish<T>(T result)
    {
        Progress?.Report(1);
        return result;
    }

    /// <summary>For one of several tasks that share the threads.</summary>
    internal SolverOptions OnThreads(int threads) => new(this, threads);

    /// <summary>For one replicate of a simulation, which has the threads.</summary>
    internal SolverOptions OnOneThread() => onOneThread ??= OnThreads(1);

    internal SolverOptions ForResample() => new(this, 1) { IsForResample = true };
}
