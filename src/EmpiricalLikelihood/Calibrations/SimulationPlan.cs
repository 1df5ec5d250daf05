namespace EmpiricalLikelihood.Calibrations;

/// <summary>A caller's choices for a simulation.</summary>
internal sealed record SimulationPlan(int Replicates, long NormalSeed, long ResamplingSeed, ReplicateScheduler Scheduler)
{
    /// <summary>How much of a call's progress its simulation counts for. The searches that follow have the rest.</summary>
    public const double ShareOfCall = 0.9;

    /// <summary>Every replicate is kept, and this many take 800 MB.</summary>
    private const int MaxReplicates = 100_000_000;

    /// <summary>The likelihood's token. The calibration's own is the scheduler's.</summary>
    private CancellationToken Cancellation { get; init; }

    public static SimulationPlan Of(int replicates, int seed, int? threads, IProgress<double>? progress, CancellationToken stop)
    {
        Guard.Between(replicates, 1, MaxReplicates, nameof(replicates));
        return new(replicates, ~seed, seed, new(Guard.Threads(threads), progress, stop));
    }

    /// <summary>The same plan, on no more threads than a likelihood's options allow, and heeding their token and listener too.</summary>
    public SimulationPlan Within(SolverOptions options) =>
        this with
        {
            Cancellation = options.Cancellation,
            Scheduler = Scheduler with
            {
                Threads = Math.Min(Scheduler.Threads, options.Threads),
                Progress = ProgressRelay.Both(Scheduler.Progress, ProgressRelay.Between(options.Progress, 0, ShareOfCall)),
            },
        };

    /// <summary>The same plan, telling nobody of its progress.</summary>
    public SimulationPlan Silent() => this with { Scheduler = Scheduler with { Progress = null } };

    /// <summary>Draws one statistic a replicate, from its own stream. A draw returns NaN where the statistic does not exist.</summary>
    /// <param name="seed">Chooses the streams.</param>
    /// <param name="createDraw">Makes one thread's function of a stream and the replicate's index.</param>
    public SimulatedStatistics Simulate(long seed, Func<Func<RandomStream, int, double>> createDraw)
    {
        var values = new double[Replicates];
        Scheduler.Run(Replicates, () =>
        {
            var (stream, draw) = (new RandomStream(), createDraw());
            return index =>
            {
                Cancellation.ThrowIfCancellationRequested();
                values[index] = draw(stream.Restart(seed, index), index);
            };
        });

        int singular = 0;
        for (int i = 0; i < values.Length; i++)
        {
            if (double.IsNaN(values[i]))
                (values[i], singular) = (double.PositiveInfinity, singular + 1);
        }
        Array.Sort(values);
        return new(values, singular);
    }
}
