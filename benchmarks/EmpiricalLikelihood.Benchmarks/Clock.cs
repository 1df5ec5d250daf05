using System.Diagnostics;

namespace EmpiricalLikelihood.Benchmarks;

/// <summary>Quick timings, for ratios within one run.</summary>
internal static class Clock
{
    /// <summary>
    /// Seconds a call: the best of five batches of at least so many seconds, once the compiler has had time to optimise.
    /// </summary>
    public static double Time(Action action, double warmUp = 0.5, double batch = 0.02)
    {
        for (long start = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(start).TotalSeconds < warmUp;)
            action();
        int calls = 1;
        while (Batch(action, calls) < batch)
            calls *= 2;
        return Enumerable.Range(0, 5).Min(_ => Batch(action, calls)) / calls;
    }

    private static double Batch(Action action, int calls)
    {
        long start = Stopwatch.GetTimestamp();
        for (int i = 0; i < calls; i++)
            action();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    public static string Format(double seconds) =>
        seconds < 1e-3 ? $"{1e6 * seconds:G3} µs"
        : seconds < 1 ? $"{1e3 * seconds:G3} ms"
        : $"{seconds:G3} s";
}
