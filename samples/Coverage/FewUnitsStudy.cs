using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using static EmpiricalLikelihood.Samples.Question;

namespace EmpiricalLikelihood.Samples;

/// <summary>How often a result says that it rests on few units, how often it then covers, and a proportion's least coverage.</summary>
internal static class FewUnitsStudy
{
    private const double LeastRemarked = 0.9,
        MostRemarked = 0.05,
        LeastCoverage = 0.9;

    /// <summary>Each has a true value of 0.</summary>
    private static readonly (string Name, bool IsFew, Func<Random, Likelihood> Draw)[] Designs =
    [
        ("A level of 2 rows beside 60", true, random => Level(random, 2)),
        ("A level of 3 rows beside 60", true, random => Level(random, 3)),
        ("A level of 5 rows beside 60", true, random => Level(random, 5)),
        ("Spend a buyer, 2 buyers of 400", true, random => Buyers(random, 2)),
        ("Spend a buyer, 3 buyers of 400", true, random => Buyers(random, 3)),
        ("2 treated clusters of 30", true, Treated),
        ("A normal mean of 15", false, random => Likelihood.ForMean(Normals(random, 15))),
        ("A slope in 50 rows", false, random =>
            Likelihood.ForLinearRegression(Normals(random, 50), Normals(random, 50)).Profile(1)
        ),
        ("Two groups of 20", false, random => Likelihood
                .ForGroupMeans(Normals(random, 40), Enumerable.Range(0, 40).Select(i => i % 2))
                .Profile([
                    [-1.0, 1],
                ])),
        ("Lift in revenue, 200 users an arm", false, random =>
            Likelihood.ForIndependentSamples(Revenue(random), Revenue(random)).Profile(m => m[1] / m[0] - 1)
        ),
    ];

    /// <summary>Prints the tables, and says whether every target was met.</summary>
    public static bool Print(int samples)
    {
        Console.WriteLine(
            $"\n## Few units: {samples} samples, 99 replicates\n\n| Design | Remarked | EEL | EEL, automatic |\n|---|--:|--:|--:|"
        );
        bool met = true;
        foreach (var (seed, (name, isFew, draw)) in Designs.Index())
        {
            (HypothesisTest Plain, HypothesisTest Automatic)[] tests =
            [
                .. ParallelEnumerable
                    .Range(0, samples)
                    .Select(index => draw(new Xoshiro256StarStar(seed * samples + index, threadSafe: false)))
                    .Select(fit => (fit.Test(0), fit.With(Calibration.Automatic(99)).Test(0))),
            ];
            double remarked = Share(test => test.Plain.Remarks.Any(remark => remark.Contains("very few"))),
                automatic = Share(test => test.Automatic.PValue > 0.05);
            bool isMet = (isFew ? remarked >= LeastRemarked : remarked <= MostRemarked) && automatic >= LeastCoverage;
            Console.WriteLine(
                $"| {name} | {remarked:F3} | {Share(test => test.Plain.PValue > 0.05):F3} | {automatic:F3} |{(isMet ? "" : " missed")}"
            );
            met &= isMet;

            double Share(Func<(HypothesisTest Plain, HypothesisTest Automatic), bool> holds) =>
                (double)tests.Count(holds) / samples;
        }

        Console.WriteLine("\n| Trials | Least coverage: EEL | EEL, automatic |\n|---|--:|--:|");
        foreach (int trials in new[] { 25, 100, 1000 })
        {
            double automatic = LeastOfProportion(trials, Calibration.Automatic());
            Console.WriteLine($"| {trials} | {LeastOfProportion(trials, Calibration.ChiSquare()):F3} | {automatic:F3} |");
            met &= automatic >= LeastCoverage;
        }

        return met;
    }

    /// <summary>Exact, with no sampling. Coverage is least just beyond the end of some interval.</summary>
    private static double LeastOfProportion(int trials, Calibration calibration)
    {
        ConfidenceInterval[] intervals =
        [
            .. Enumerable
                .Range(0, trials + 1)
                .Select(x => Likelihood.ForProportion(x, trials).With(calibration).ConfidenceInterval()),
        ];
        return intervals
            .SelectMany(one => new[] { one.Lower - 1e-10, one.Upper + 1e-10 })
            .Where(p => p is > 0 and < 1)
            .Min(p => intervals.Select((one, x) => one.Lower <= p && p <= one.Upper ? Binomial.PMF(p, trials, x) : 0).Sum());
    }

    private static double[] Normals(Random random, int count) => Many(count, () => Normal.Sample(random, 0, 1));

    private static Likelihood Level(Random random, int size) =>
        Likelihood
            .ForLinearRegression(Enumerable.Range(0, 60 + size).Select(i => i < size ? 1.0 : 0), Normals(random, 60 + size))
            .Profile(1);

    private static Likelihood Buyers(Random random, int buyers) =>
        Likelihood
            .ForMean(Enumerable.Range(0, 400).Select(i => i < buyers ? [Normal.Sample(random, 20, 4), 1] : new double[2]))
            .Profile(m => m[0] / m[1] - 20);

    private static Likelihood Treated(Random random)
    {
        int[] clusters = [.. Enumerable.Range(0, 300).Select(i => i / 10)];
        double[] shared = Normals(random, 30);
        return Likelihood
            .ForLinearRegression(clusters.Select(k => k < 2 ? 1.0 : 0), clusters.Select(k => Normal.Sample(random, shared[k], 1)))
            .ClusteredBy(clusters)
            .Profile(1);
    }

    private static Likelihood Revenue(Random random) =>
        Likelihood.ForMean(Many(200, () => random.NextDouble() < 0.1 ? LogNormal.Sample(random, 0, 1) : 0));
}
