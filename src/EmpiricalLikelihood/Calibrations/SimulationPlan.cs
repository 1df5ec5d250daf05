using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Calibrations;

/// <summary>A caller's choices for a simulation.</summary>
internal sealed record SimulationPlan(int Replicates, long NormalSeed, long ResamplingSeed, ReplicateScheduler Scheduler)
{
    /// <summary>Every replicate is kept, and this many take 800 MB.</summary>
    private const int MaxReplicates = 100_000_000;

    public static SimulationPlan Of(
        int replicates,
        int seed,
        int? maxDegreeOfParallelism,
        IProgress<double>? progress,
        CancellationToken token
    ) =>
        new(
            Guard.Between(replicates, 1, MaxReplicates, nameof(replicates)),
            ~seed,
            seed,
            new(Guard.Threads(maxDegreeOfParallelism), progress, token)
        );

    /// <summary>The same plan, on no more threads than a likelihood's options allow.</summary>
    public SimulationPlan Within(SolverOptions options) =>
        options.MaxDegreeOfParallelism < Scheduler.Threads
            ? this with
            {
                Scheduler = Scheduler with { Threads = options.MaxDegreeOfParallelism.Value },
            }
            : this;

    /// <summary>The same plan, telling nobody of its progress.</summary>
    public SimulationPlan Silent() => this with { Scheduler = Scheduler with { Progress = null } };

    /// <summary>
    /// Draws one statistic a replicate, from its own stream. A draw returns NaN where the statistic does not exist.
    /// </summary>
    /// <param name="seed">Chooses the streams.</param>
    /// <param name="createDraw">Makes one thread's function of a stream and the replicate's index.</param>
    public SimulatedStatistics Simulate(long seed, Func<Func<RandomStream, int, double>> createDraw)
    {
        var values = new double[Replicates];
        Scheduler.Run(Replicates, () =>
        {
            var (stream, draw) = (new RandomStream(), createDraw());
            return index => values[index] = draw(stream.Restart(seed, index), index);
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
