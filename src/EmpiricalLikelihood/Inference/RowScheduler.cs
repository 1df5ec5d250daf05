using System.Runtime.ExceptionServices;

namespace EmpiricalLikelihood.Inference;

/// <summary>Shares the rows of a table among the threads that the caller allows.</summary>
internal static class RowScheduler
{
    /// <summary>With fewer estimating values than this, a row may take no longer than waking a thread.</summary>
    private const int LeastValues = 5_000;

    /// <summary>A simulation within a row moves the table's progress in so many steps.</summary>
    private const int StepsPerRow = 100;

    /// <summary>Computes every row. If some throw, the first of them comes through, just as on one thread.</summary>
    /// <param name="model">The model that the rows are about.</param>
    /// <param name="count">The number of rows.</param>
    /// <param name="options">The caller's options.</param>
    /// <param name="compute">A row, from its index and from options that hold its share of the threads and of the progress.</param>
    public static T[] Run<T>(Model model, int count, SolverOptions options, Func<int, SolverOptions, T> compute)
    {
        int threads = options.Threads,
            workers = Math.Min(threads, count);
        var meter = new ProgressMeter(options.Progress, (long)count * StepsPerRow);
        if (workers <= 1 || (long)model.Units.Count * model.EquationCount < LeastValues)
            return Indices.Select(count, row => Compute(row, options));

        SolverOptions share = options.OnThreads(threads / workers);
        var rows = new T[count];
        var failures = new ExceptionDispatchInfo?[rows.Length];
        int failed = count;
        new ReplicateScheduler(workers, null, default).Run(rows.Length, () => ComputeRow);
        Array.Find(failures, failure => failure is not null)?.Throw();
        return rows;

        T Compute(int row, SolverOptions allowed)
        {
            allowed.Cancellation.ThrowIfCancellationRequested();
            SolverOptions own = allowed.With(allowed.Cancellation, allowed.Progress is null ? null : meter.Part(StepsPerRow));
            return own.Finish(compute(row, own));
        }

        void ComputeRow(int row)
        {
            if (Volatile.Read(ref failed) < row)
                return;
            try
            {
                rows[row] = Compute(row, share);
            }
            catch (Exception exception)
            {
                failures[row] = ExceptionDispatchInfo.Capture(exception);
                Volatile.Write(ref failed, row);
            }
        }
    }
}
