using System.Diagnostics;
using System.Runtime;
using MathNet.Numerics.Statistics;

namespace EmpiricalLikelihood.Benchmarks;

/// <summary>Quick timings, for ratios within one run. Each is the median of several batches of calls.</summary>
internal static class Clock
{
    /// <summary>Seconds a call, once the compiler has had time to optimise.</summary>
    public static double Time(Action action, double warmUp = 0.5)
    {
        int calls = Prepare(action, warmUp, batch: 0.1);
        return Enumerable.Range(0, 5).Select(_ => Batch(action, calls)).Median();
    }

    /// <summary>How many times as long one action takes as another.</summary>
    public static double Ratio(Action slow, Action fast, double warmUp = 0.5) =>
        Compare(slow, fast, warmUp, batch: 0.002, turns: 7).Ratio;

    /// <summary>Seconds a call of two actions, and their ratio. They take turns, so a drift in the machine's speed cancels.</summary>
    public static (double Slow, double Fast, double Ratio) Compare(
        Action slow,
        Action fast,
        double warmUp,
        double batch,
        int turns
    )
    {
        int slowCalls = Prepare(slow, warmUp, batch),
            fastCalls = Prepare(fast, warmUp, batch);
        (double Slow, double Fast)[] times =
        [
            .. Enumerable.Range(0, turns).Select(_ => (Batch(slow, slowCalls), Batch(fast, fastCalls))),
        ];
        return (
            times.Select(turn => turn.Slow).Median(),
            times.Select(turn => turn.Fast).Median(),
            times.Select(turn => turn.Slow / turn.Fast).Median()
        );
    }

    /// <summary>
    /// Seconds a call of actions that allocate much, as they take turns. A turn counts its fastest call: fresh pages from the
    /// system can cost five times the work on them, and fall on some calls at random.
    /// </summary>
    public static double[] WithMemoryAtHand(params Action[] actions)
    {
        double[][] turns = [.. Enumerable.Range(0, 5).Select(_ => Array.ConvertAll(actions, Fastest))];
        return [.. actions.Select((_, k) => turns.Select(turn => turn[k]).Median())];

        static double Fastest(Action action)
        {
            double least = double.PositiveInfinity;
            long start = Stopwatch.GetTimestamp();
            for (int call = 0; call < 4 || Stopwatch.GetElapsedTime(start).TotalSeconds < 0.3; call++)
                least = Math.Min(least, Batch(action, 1));
            return least;
        }
    }

    /// <summary>Seconds a call of actions that may take many seconds, as they take turns.</summary>
    public static double[] InTurns(Action[] actions)
    {
        int[] runs = Array.ConvertAll(actions, action => WarmUp(action, 1.5) > 1 ? 3 : 9);
        // A search's many methods take seconds to be optimised, so go on until a round compiles hardly any.
        for (long round = 0, compiled = 0; round < 10 && JitInfo.GetCompiledMethodCount() > compiled + 20; round++)
        {
            compiled = JitInfo.GetCompiledMethodCount();
            foreach (Action quick in actions.Where((_, k) => runs[k] > 3))
                WarmUp(quick, 1.2);
        }
        List<double>[] times = [.. actions.Select(_ => new List<double>())];
        for (int turn = 0; turn < runs.Max(); turn++)
        {
            foreach (int k in Enumerable.Range(0, actions.Length).Where(k => turn < runs[k]))
                times[k].Add(Batch(actions[k], 1));
        }
        return [.. times.Select(seconds => seconds.Median())];
    }

    public static string Format(double seconds) =>
        seconds < 1e-3 ? $"{1e6 * seconds:G3} µs"
        : seconds < 1 ? $"{1e3 * seconds:G3} ms"
        : $"{seconds:G3} s";

    /// <summary>Warms up, and returns how many calls fill a batch of so many seconds.</summary>
    private static int Prepare(Action action, double warmUp, double batch)
    {
        WarmUp(action, warmUp);
        int calls = 1;
        while (calls * Batch(action, calls) < batch)
            calls *= 2;
        return calls;
    }

    /// <summary>Calls for so many seconds, and returns the time of the last call.</summary>
    private static double WarmUp(Action action, double seconds)
    {
        double last = 0;
        for (long start = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(start).TotalSeconds < seconds; )
            last = Batch(action, 1);
        return last;
    }

    private static double Batch(Action action, int calls)
    {
        long start = Stopwatch.GetTimestamp();
        for (int i = 0; i < calls; i++)
            action();
        return Stopwatch.GetElapsedTime(start).TotalSeconds / calls;
    }
}
