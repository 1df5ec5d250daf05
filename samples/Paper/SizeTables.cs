using static EmpiricalLikelihood.LikelihoodMethod;

namespace EmpiricalLikelihood.Samples;

/// <summary>Tables 4 and 5, checked against the published values. Each method returns how many cells disagree.</summary>
internal static class SizeTables
{
    private const int Replicates = 10_000,
        PublishedReplicates = 1_000;

    /// <summary>
    /// Rows are levels 0.90, 0.95 and 0.99. For AEL* at n = 10 the paper gives the share of unbounded intervals.
    /// </summary>
    private static readonly Dictionary<int, double[][]> Lengths = new()
    {
        [10] =
        [
            [0.965, 1.096, 1.044, 0.026, 1.077],
            [1.149, 1.370, 1.242, 0.058, 1.298],
            [1.499, 1.996, 1.615, 0.172, 1.731],
        ],
        [30] =
        [
            [0.589, 0.616, 0.606, 0.606, 0.608],
            [0.706, 0.752, 0.726, 0.727, 0.731],
            [0.940, 1.044, 0.967, 0.969, 0.976],
        ],
        [50] =
        [
            [0.460, 0.473, 0.467, 0.468, 0.468],
            [0.551, 0.572, 0.560, 0.560, 0.561],
            [0.732, 0.780, 0.744, 0.744, 0.747],
        ],
    };

    private static readonly Dictionary<int, double[]> Factors = new()
    {
        [10] = [1.192, 1.299, 1.390, 1.553],
        [15] = [1.128, 1.199, 1.260, 1.369, 1.610],
        [20] = [1.096, 1.149, 1.195, 1.276, 1.457, 1.624],
        [30] = [1.064, 1.099, 1.130, 1.184, 1.305, 1.416],
        [50] = [1.038, 1.059, 1.078, 1.110, 1.183, 1.249],
    };

    public static int PrintLengths(int? threads)
    {
        LikelihoodMethod[] methods = [Original(), Extended(), Bartlett(), AdjustedSecondOrder(), ExtendedSecondOrder()];
        Console.WriteLine(
            $"\nTable 4: mean length of {Replicates} intervals for a N(0, 1) mean (published); u marks a share unbounded"
        );
        Console.WriteLine(
            $"{"n",4}{"Level",6}{string.Concat("OEL EEL1 BEL* AEL* EEL2*".Split().Select(column => $"  {column,-14}"))}"
        );
        int wrong = 0;
        foreach (var (n, published) in Lengths)
        {
            CoverageResult result = Population
                .Gaussian(1)
                .Study(n)
                .WithMethods(methods)
                .WithLevels(0.9, 0.95, 0.99)
                .Run(Replicates, seed: n, maxDegreeOfParallelism: threads, progress: new ProgressLine($"n = {n}"));
            foreach (var (level, values) in result.Rows.GroupBy(row => row.Level).Zip(published))
            {
                Console.Write($"{n,4}{level.Key,6:F2}");
                foreach (var (row, value) in level.Zip(values))
                {
                    bool isShare = n == 10 && row.Method == methods[3];
                    double found = isShare ? row.UnboundedShare : row.MeanLength;
                    double allowed = isShare
                        ? 3 * Math.Sqrt(found * (1 - found) * (1.0 / PublishedReplicates + 1.0 / Replicates))
                        : 0.03 * value;
                    Console.Write(
                        $" {Mark(Math.Abs(found - value) <= allowed, ref wrong)}{found:F3} ({value:F3}){(isShare ? 'u' : ' ')}"
                    );
                }
                Console.WriteLine();
            }
        }
        return wrong;
    }

    /// <summary>Each factor is measured: the one that the likelihood reports on the boundary of its 95% region.</summary>
    public static int PrintFactors()
    {
        int[] dimensions = [1, 2, 3, 5, 10, 15];
        Console.WriteLine("\nTable 5: expansion factor of 95% EEL1 regions (published, truncated)");
        Console.WriteLine($"{"n",4}{string.Concat(dimensions.Select(d => $"  {$"d = {d}",-14}"))}");
        var random = new Random(5);
        int wrong = 0;
        foreach (var (n, published) in Factors)
        {
            Console.Write($"{n,4}");
            foreach (var (d, value) in dimensions.Zip(published))
            {
                Func<Random, double[]> draw = Population.Gaussian(d).Draw;
                var likelihood = Likelihood.ForMean(Enumerable.Range(0, n).Select(_ => draw(random)));
                double factor = likelihood.Evaluate(likelihood.ConfidenceRegion().BoundaryPoint(draw(random))).ExpansionFactor;
                Console.Write($" {Mark(Math.Abs(factor - value) <= 0.001, ref wrong)}{factor:F4} ({value:F3})");
            }
            Console.WriteLine();
        }
        return wrong;
    }

    private static char Mark(bool agrees, ref int wrong)
    {
        wrong += agrees ? 0 : 1;
        return agrees ? ' ' : '!';
    }
}
