using EmpiricalLikelihood.Models;
using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Calibrations;

/// <summary>The statistic whose distribution is wanted.</summary>
internal sealed record StatisticToCalibrate(Model Model, LikelihoodMethod Method, SolverOptions Options)
{
    /// <summary>
    /// The same statistic for a simulated sample's model; NaN if there is no model, or the method does not exist on it.
    /// </summary>
    public double StatisticOf(Model? simulated, double[] theta) =>
        simulated is null ? double.NaN : Failure.IfItExists(Method.Bind, simulated)?.Statistic(theta, Options) ?? double.NaN;
}

/// <summary>A caller's choices for a simulation.</summary>
internal sealed record SimulationPlan(int Replicates, long NormalSeed, long ResamplingSeed, ReplicateScheduler Scheduler)
{
    public static SimulationPlan Of(
        int replicates,
        int seed,
        int? maxDegreeOfParallelism,
        IProgress<double>? progress,
        CancellationToken token
    ) =>
        new(
            Guard.Between(replicates, 1, 100_000_000, nameof(replicates)),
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

    /// <summary>
    /// Draws one statistic a replicate, from its own stream. A draw returns NaN where the statistic does not exist.
    /// </summary>
    /// <param name="seed">Chooses the streams.</param>
    /// <param name="createDraw">Makes one thread's function of a stream and the replicate's index.</param>
    public SimulatedStatistics Run(long seed, Func<Func<RandomStream, int, double>> createDraw)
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

/// <summary>Simulated statistics in rising order, and how many of the infinite ones stand for singular samples.</summary>
internal sealed record SimulatedStatistics(double[] Values, int Singular);
