using System.Runtime.CompilerServices;

namespace EmpiricalLikelihood.Benchmarks;

/// <summary>Time and memory as the sample and the dimension grow.</summary>
internal static class Scaling
{
    public static void Print()
    {
        Console.WriteLine(
            "| Sample | Construction | EEL statistic | On all threads | Construction and Bartlett constant | Memory ÷ data |\n|---|--:|--:|--:|--:|--:|"
        );
        foreach (
            var (n, d) in new[] { (1_000_000, 1), (10_000_000, 1), (1_000_000, 5), (10_000_000, 5), (10_000, 100), (5000, 500) }
        )
        {
            var (rows, random) = (new double[n, d], new Random(n + d));
            for (int i = 0; i < n * d; i++)
                rows[i / d, i % d] = -Math.Log(1 - random.NextDouble());
            Console.WriteLine($"| {n:N0} × {d} | {string.Join(" | ", Times(rows).Select(Clock.Format))} | {Memory(rows):F2} |");
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double[] Times(double[,] rows)
    {
        Likelihood threaded = Likelihood.ForMean(rows),
            serial = threaded.With(Workload.OneThread);
        double[] theta = [.. serial.Estimate.Select(mean => mean + 1 / Math.Sqrt(rows.GetLength(0)))];
        return
        [
            Clock.Time(() => Likelihood.ForMean(rows), warmUp: 2),
            Clock.Time(() => serial.Statistic(theta)),
            Clock.Time(() => threaded.Statistic(theta)),
            Clock.Time(() => BartlettConstant.Estimate(rows)),
        ];
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double Memory(double[,] rows)
    {
        long before = GC.GetTotalMemory(forceFullCollection: true);
        var likelihood = Likelihood.ForMean(rows);
        likelihood.Statistic(likelihood.Estimate.Select(mean => mean + 0.01));
        double held = GC.GetTotalMemory(forceFullCollection: true) - before;
        GC.KeepAlive(likelihood);
        return held / (8.0 * rows.Length);
    }
}
