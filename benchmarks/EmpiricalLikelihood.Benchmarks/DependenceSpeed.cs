using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace EmpiricalLikelihood.Benchmarks;

/// <summary>What designs cost beside independent rows, and how that grows. Each time counts the fit and one interval.</summary>
internal static class DependenceSpeed
{
    private const int Small = 100_000,
        Large = 1_000_000,
        ClusterSize = 10;

    /// <summary>Clusters may cost so many times what independent rows do.</summary>
    private const double MaxCost = 2;

    /// <summary>Ten times the rows may cost so many times as much. The smaller sample stays in the cache, and the larger does not.</summary>
    private const double MaxGrowth = 20;

    private const double NoLimit = double.PositiveInfinity;

    private static readonly (string Name, Func<Data, Likelihood> Fit)[] Models =
    [
        ("Mean", data => Likelihood.ForMean(data.Y)),
        ("90th percentile", data => Likelihood.ForQuantile(data.Y, 0.9)),
        ("One slope of 5", data => Likelihood.ForLinearRegression(data.X, data.Y)),
        ("One logistic coefficient of 5", data =>
            Likelihood.ForGeneralizedLinearModel(data.X, data.Events, GlmFamily.Binomial())
        ),
    ];

    private static readonly (string Name, double Limit, double Growth, Func<Likelihood, Data, Likelihood> Apply)[] Samplings =
    [
        ("Clusters, in order", MaxCost, MaxGrowth, (rows, data) => rows.ClusteredBy(data.Ordered)),
        ("Clusters, shuffled", MaxCost, MaxGrowth, (rows, data) => rows.ClusteredBy(data.Shuffled)),
        ("Clusters, a shuffled list of longs", MaxCost, MaxGrowth, (rows, data) => rows.ClusteredBy(data.Identifiers)),
        ("Clusters, scattered longs", NoLimit, NoLimit, (rows, data) => rows.ClusteredBy(data.Scattered)),
        ("Clusters, shuffled strings", NoLimit, NoLimit, (rows, data) => rows.ClusteredBy(data.Names)),
        ("Blocks of 10", NoLimit, MaxGrowth, (rows, _) => rows.InBlocks(10)),
        ("Blocks of 1,000", NoLimit, MaxGrowth, (rows, _) => rows.InBlocks(1000)),
        ("Weights", NoLimit, MaxGrowth, (rows, data) => rows.WeightedBy(data.Weights)),
        ("Weights, a stratum for each 100 clusters", NoLimit, MaxGrowth, (rows, data) =>
            rows.WeightedBy(data.Weights).StratifiedBy(data.Strata).ClusteredBy(data.Ordered)
        ),
    ];

    /// <summary>Prints the table, and says whether every figure is within its limit.</summary>
    /// <param name="model">The start of a model's name.</param>
    public static bool Run(string model)
    {
        Data small = new(Small),
            large = new(Large);
        bool met = true;
        Console.WriteLine("| Model | Rows | A million rows | ÷ independent | ÷ 100,000 rows | Allocation ÷ 100,000 rows |");
        Console.WriteLine("|---|---|--:|--:|--:|--:|");
        foreach (var (name, fit) in Models.Where(one => one.Name.StartsWith(model, StringComparison.Ordinal)))
        {
            Clock.Time(() => Ask(fit(small).ClusteredBy(small.Shuffled)));
            foreach (var (sampling, limit, maxGrowth, apply) in Samplings)
            {
                Action Work(Data data) => () => Ask(apply(fit(data), data));
                double[] times = Clock.WithMemoryAtHand(Work(large), () => Ask(fit(large)), Work(small));
                double time = times[0],
                    cost = time / times[1],
                    growth = time / times[2],
                    memory = Allocation(Work(large)) / Allocation(Work(small));
                bool isOver = cost > limit || growth > maxGrowth;
                met &= !isOver;
                Console.WriteLine(
                    $"| {name} | {sampling} | {Clock.Format(time)} | {cost:F2} | {growth:F1} | {memory:F1} |{(isOver ? " OVER" : "")}"
                );
            }
        }
        return met;
    }

    /// <summary>The fit and all five intervals of a regression on a million rows: weighted, in 1,000 strata of clusters, and plain.</summary>
    public static (Action Survey, Action Plain) Regressions()
    {
        var data = new Data(Large);
        Likelihood Fit() => Likelihood.ForLinearRegression(data.X, data.Y).With(Workload.OneThread);
        return (
            () => Fit().WeightedBy(data.Weights).StratifiedBy(data.Strata).ClusteredBy(data.Ordered).ConfidenceIntervals(),
            () => Fit().ConfidenceIntervals()
        );
    }

    private static void Ask(Likelihood fit) => fit.With(Workload.OneThread).Profile(fit.Dimension - 1).ConfidenceInterval();

    /// <summary>On a new thread, which has no workspace yet.</summary>
    public static double Allocation(Action work)
    {
        long bytes = 0;
        var thread = new Thread(() =>
        {
            work();
            bytes = GC.GetAllocatedBytesForCurrentThread();
        });
        thread.Start();
        thread.Join();
        return bytes;
    }

    /// <summary>Standard normal predictors and errors, in clusters of about ten rows.</summary>
    private sealed class Data
    {
        public Data(int n)
        {
            var random = new Xoshiro256StarStar(1, threadSafe: false);
            X = [.. Normal.Samples(random, 0, 1).Chunk(4).Take(n)];
            Y = Array.ConvertAll(X, row => Normal.Sample(random, row.Sum() / 2, 1));
            Events = Array.ConvertAll(Y, y => y > 0 ? 1.0 : 0);
            Shuffled = [.. Y.Select((_, i) => i < n / ClusterSize ? i : random.Next(n / ClusterSize))];
            Ordered = [.. Shuffled.Order()];
            Strata = Array.ConvertAll(Ordered, label => label / 100);
            Weights = Array.ConvertAll(Y, _ => LogNormal.Sample(random, 0, 1));
            Identifiers = [.. Shuffled.Select(label => 5_000_000_000 + label)];
            Scattered = Array.ConvertAll(Shuffled, label => label * 1_000_000_007L);
            Names = Array.ConvertAll(Shuffled, label => $"user {label}");
        }

        public double[][] X { get; }

        public double[] Y { get; }

        public double[] Events { get; }

        public double[] Weights { get; }

        public int[] Strata { get; }

        public int[] Ordered { get; }

        public int[] Shuffled { get; }

        public List<long> Identifiers { get; }

        public long[] Scattered { get; }

        public string[] Names { get; }
    }
}
