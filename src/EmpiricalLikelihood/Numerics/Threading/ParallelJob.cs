namespace EmpiricalLikelihood.Numerics;

/// <summary>
/// Shares the parts of a short job with the thread pool. Unlike <see cref="Parallel"/>, it allocates nothing, and never waits
/// for a thread to start: the caller does whatever parts nobody else has claimed.
/// </summary>
/// <remarks>It is only 1.1× as fast as <see cref="Parallel"/> at 100,000 × 10, but that allocates 3 kB a statistic.</remarks>
internal abstract class ParallelJob
#if NET
    : IThreadPoolWorkItem
#endif
{
    private int unclaimed,
        unfinished,
        helpers;

    /// <summary>A helper's work. One that comes late finds no part left, or a part of the next job.</summary>
    public void Execute()
    {
        Claim();
        Interlocked.Decrement(ref helpers);
    }

    /// <summary>Does one part. It must not throw.</summary>
    protected abstract void DoPart(int part);

    protected void Run(int parts, int threads)
    {
        if (parts == 1 || threads == 1)
        {
            for (int part = 0; part < parts; part++)
                DoPart(part);
            return;
        }

        unfinished = parts;
        Interlocked.Exchange(ref unclaimed, parts);
        for (int wanted = Math.Min(threads, parts) - 1 - Volatile.Read(ref helpers); wanted > 0; wanted--)
        {
            Interlocked.Increment(ref helpers);
#if NET
            ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
#else
            ThreadPool.UnsafeQueueUserWorkItem(static job => ((ParallelJob)job).Execute(), this);
#endif
        }
        Claim();
        while (Volatile.Read(ref unfinished) > 0)
            Thread.Yield();
    }

    private void Claim()
    {
        for (int part; (part = Interlocked.Decrement(ref unclaimed)) >= 0; Interlocked.Decrement(ref unfinished))
            DoPart(part);
    }
}
