using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using MathNet.Numerics.Statistics;
using static EmpiricalLikelihood.Samples.Question;

namespace EmpiricalLikelihood.Samples;

/// <summary>Coverage at 95% for statistics of the weights, beside Wald's interval, which for an AUC is DeLong's, and the percentile bootstrap.</summary>
internal static class StatisticStudy
{
    private const int Resamples = 399;

    private static IEnumerable<(
        string Name,
        double Truth,
        Func<Random, double[][]> Draw,
        Func<double[][], Likelihood> Fit
    )> Designs =>
        [
            .. from design in new[] { (0.75, 15, 30), (0.9, 15, 30), (0.9, 50, 100), (0.9, 10, 1000) }
            select Auc(design.Item1, design.Item2, design.Item3),
            .. from n in new[] { 30, 100 }
            select (
                $"Gini, {n} exponential rows",
                0.5,
                new Func<Random, double[][]>(random => Many<double[]>(n, () => [Exponential.Sample(random, 1)])),
                new Func<double[][], Likelihood>(rows => Likelihood.ForGini(rows.Select(row => row[0])))
            ),
            .. from n in new[] { 30, 100 }
            select (
                $"Rank correlation, {n} normal rows",
                6 / Math.PI * Math.Asin(0.3),
                new Func<Random, double[][]>(random => Many(n, () => Pair(random))),
                new Func<double[][], Likelihood>(rows =>
                    Likelihood.ForRankCorrelation(rows.Select(row => row[0]), rows.Select(row => row[1]))
                )
            ),
        ];

    public static bool Print(int samples)
    {
        CoverageTable.Print(
            "Statistics",
            "Wald",
            Designs.Select(design => new Question(design.Name, [design.Truth], random =>
                Wald(design.Fit(design.Draw(random)), design.Truth)
            )),
            samples
        );
        Console.WriteLine($"\n| Design | Percentile bootstrap, {Resamples} resamples |\n|---|--:|");
        foreach (var (seed, (name, truth, draw, _)) in Designs.Index())
        {
            double coverage = ParallelEnumerable
                .Range(0, samples)
                .Average(index =>
                {
                    var random = new Xoshiro256StarStar(seed * samples + index, threadSafe: false);
                    double[][] rows = draw(random);
                    double[] estimates =
                    [
                        .. Many(Resamples, () => Estimate(name, random.GetItems(rows, rows.Length))).Where(double.IsFinite),
                    ];
                    return estimates.Quantile(0.025) <= truth && truth <= estimates.Quantile(0.975) ? 1 : 0;
                });
            Console.WriteLine($"| {name} | {coverage:F3} |");
        }

        return true;
    }

    public static Trial Wald(Likelihood fit, double truth) =>
        new(fit, Math.Abs(fit.Estimate[0] - truth) <= Normal.InvCDF(0, 1, 0.975) * fit.StandardErrors()[0]);

    private static (string, double, Func<Random, double[][]>, Func<double[][], Likelihood>) Auc(
        double truth,
        int positives,
        int n
    ) =>
        (
            $"AUC of {truth}, {positives} positives in {n}",
            truth,
            random =>
                [
                    .. Enumerable
                        .Range(0, n)
                        .Select(i =>
                            i < positives
                                ? new[] { Normal.Sample(random, Math.Sqrt(2) * Normal.InvCDF(0, 1, truth), 1), 1 }
                                : [Normal.Sample(random, 0, 1), 0]
                        ),
                ],
            rows => Likelihood.ForAuc(rows.Select(row => row[1] == 1), rows.Select(row => row[0]))
        );

    /// <summary>Pearson's correlation is 0.6.</summary>
    private static double[] Pair(Random random) =>
        Normal.Sample(random, 0, 1) is var x ? [x, Normal.Sample(random, 0.6 * x, 0.8)] : [];

    /// <summary>Each estimate by its textbook formula in the ranks.</summary>
    private static double Estimate(string name, double[][] rows)
    {
        double[] ranks = rows.Select(row => row[0]).Ranks();
        double n = rows.Length,
            positives = rows.Count(row => row is [_, 1]);
        return name[0] switch
        {
            'A' => (ranks.Where((_, i) => rows[i][1] == 1).Sum() - positives * (positives + 1) / 2)
                / (positives * (n - positives)),
            'G' => ranks.Select((rank, i) => (2 * rank - n - 1) * rows[i][0]).Sum() / (n * rows.Sum(row => row[0])),
            _ => Correlation.Pearson(ranks, rows.Select(row => row[1]).Ranks()),
        };
    }
}
