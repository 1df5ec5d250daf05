namespace EmpiricalLikelihood.Benchmarks;

/// <summary>Time and memory as the sample and the dimension grow.</summary>
internal static class Scaling
{
    public static void Print()
    {
        Console.WriteLine("| Sample | Construction | EEL statistic | On all threads | Bartlett constant | Memory ÷ data |\n|---|--:|--:|--:|--:|--:|");
        foreach (string shape in new[] { "1000000x1", "10000000x1", "1000000x5", "10000000x5", "10000x100", "5000x500" })
        {
            Workload work = Workload.Of(shape);
            Likelihood threaded = work.Extended.With(new SolverOptions());
            double construction = Clock.Time(() => work.Construct()), statistic = Clock.Time(() => work.Extended.Statistic(work.Theta));
            double parallel = Clock.Time(() => threaded.Statistic(work.Theta));
            double bartlett = Enumerable.Range(0, 2).Select(_ => work.Construct()).Min(fresh => Clock.Batch(() => fresh.With(LikelihoodMethod.ExtendedSecondOrder())));

            long before = GC.GetTotalMemory(forceFullCollection: true);
            Likelihood held = work.Construct();
            held.Statistic(work.Theta);
            double memory = (GC.GetTotalMemory(forceFullCollection: true) - before) / (8.0 * work.Rows.Length * held.Dimension);
            Console.WriteLine(
                $"| {work.Rows.Length:N0} × {held.Dimension} | {string.Join(" | ", new[] { construction, statistic, parallel, bartlett }.Select(Clock.Format))} | {memory:F2} |");
        }
    }
}
