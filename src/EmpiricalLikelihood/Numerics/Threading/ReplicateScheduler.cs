using System.Runtime.ExceptionServices;

namespace EmpiricalLikelihood.Numerics;

/// <summary>How to run independent replicates: on how many threads, telling whom, and until when.</summary>
internal sealed record ReplicateScheduler(int Threads, IProgress<double>? Progress, CancellationToken CancellationToken)
{
    /// <summary>Replicates claimed at once. This many make the cost of the claim vanish.</summary>
    private const int MaxBatch = 64;

    /// <summary>So that the threads finish within about 2% of each other.</summary>
    private const int LeastBatchesPerThread = 50;

    /// <summary>Runs every index once. The first exception stops the rest and comes through as it was thrown.</summary>
    /// <remarks>Each thread creates its own worker, with whatever state it needs.</remarks>
    public void Run(int count, Func<Action<int>> createWorker)
    {
        int threads = Math.Min(Threads, count),
            batch = Math.Max(1, Math.Min(MaxBatch, count / (LeastBatchesPerThread * threads)));
        long claimed = 0;
        ExceptionDispatchInfo? failure = null;
        var meter = new ProgressMeter(Progress, count);

        if (threads == 1)
            Work(0);
        else
            Parallel.For(0, threads, new() { MaxDegreeOfParallelism = threads }, Work);
        failure?.Throw();

        void Work(int thread)
        {
            try
            {
                Action<int> replicate = createWorker();
                while (failure is null && Interlocked.Add(ref claimed, batch) - batch is var first && first < count)
                {
                    int size = (int)Math.Min(batch, count - first);
                    for (int i = 0; i < size; i++)
                    {
                        CancellationToken.ThrowIfCancellationRequested();
                        replicate((int)first + i);
                    }
                    meter.Advance(size);
                }
            }
            catch (Exception exception)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(exception), null);
            }
        }
    }
}
