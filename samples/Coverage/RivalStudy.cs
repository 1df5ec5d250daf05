using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using static EmpiricalLikelihood.LikelihoodMethod;
using static EmpiricalLikelihood.Samples.Question;

namespace EmpiricalLikelihood.Samples;

/// <summary>The adjusted methods' coverage, the level of the test of a wide mean, and the error of an experiment that is looked at 40 times.</summary>
internal static class RivalStudy
{
    private const int Looks = 40,
        UsersALook = 50;

    public static bool Print(int samples)
    {
        PrintAdjusted(2 * samples);
        return PrintWide(samples) & PrintSequential(samples);
    }

    private static void PrintAdjusted(int samples)
    {
        Console.WriteLine(
            $"\n| Exponential mean, {samples} samples | Adjusted | Modified | Balanced, s = 1.9 | EEL |\n|---|--:|--:|--:|--:|"
        );
        foreach (var (d, n) in new[] { (1, 10), (1, 30), (2, 10), (4, 20) })
        {
            IEnumerable<string> cells = CoverageStudy
                .ForModel(
                    random => Likelihood.ForMean(Many(n, () => Many(d, () => Exponential.Sample(random, 1)))),
                    Many(d, () => 1.0)
                )
                .WithMethods(Adjusted(), ModifiedAdjusted(), Balanced(1.9), Extended())
                .WithoutLengths()
                .Run(samples, seed: n + d)
                .Rows.Select(row => $"{row.Coverage:F3}");
            Console.WriteLine($"| d = {d}, n = {n} | {string.Join(" | ", cells)} |");
        }
    }

    private static bool PrintWide(int samples)
    {
        Console.WriteLine(
            $"\n| Wide mean at 5%, {samples} samples | Normal | Exponential | Correlation 0.5 |\n|---|--:|--:|--:|"
        );
        Func<Random, double, double>[] values =
        [
            (random, _) => Normal.Sample(random, 0, 1),
            (random, _) => Exponential.Sample(random, 1) - 1,
            (random, shared) => Normal.Sample(random, shared, 1),
        ];
        bool met = true;
        foreach (var (n, d) in new[] { (20, 50), (50, 200) })
        {
            double[] Row(Random random, Func<Random, double, double> value) =>
                Normal.Sample(random, 0, 1) is var shared ? Many(d, () => value(random, shared)) : [];
            double[] levels = Array.ConvertAll(values, value =>
                Share(samples, random =>
                    Likelihood.TestWideMean(Many(n, () => Row(random, value)), new double[d], 199, random.Next()).PValue <= 0.05
                )
            );
            Console.WriteLine($"| {n} rows of {d} columns | {string.Join(" | ", levels.Select(level => $"{level:F3}"))} |");
            met &= levels.All(level => Math.Abs(level - 0.05) <= 0.02);
        }

        return met;
    }

    /// <summary>Three users in ten spend a lognormal amount. The arms are alike.</summary>
    private static bool PrintSequential(int samples)
    {
        Console.WriteLine($"\n| Errs in {Looks} looks, {samples} samples | Chi-square | Sequential |\n|---|--:|--:|");
        bool met = true;
        foreach (int arms in new[] { 1, 2 })
        {
            bool Errs(Random random, Calibration calibration)
            {
                double[][] spend = Many(arms, () =>
                    Many(Looks * UsersALook, () => random.NextDouble() < 0.3 ? LogNormal.Sample(random, 0, 1) : 0)
                );
                return Enumerable
                    .Range(1, Looks)
                    .Any(look =>
                    {
                        Likelihood[] means = Array.ConvertAll(spend, arm =>
                            Likelihood.ForMean(arm[..(look * UsersALook)]).With(calibration)
                        );
                        return (
                                arms == 1
                                    ? means[0].Test(0.3 * Math.Exp(0.5))
                                    : Likelihood.ForIndependentSamples(means).Profile(m => m[1] / m[0] - 1).Test(0)
                            ).PValue <= 0.05;
                    });
            }

            double sequential = Share(samples, random => Errs(random, Calibration.Sequential(arms * Looks * UsersALook)));
            Console.WriteLine(
                $"| {(arms == 1 ? "Mean" : "Lift")} | {Share(samples, random => Errs(random, Calibration.ChiSquare())):F3} | {sequential:F3} |"
            );
            met &= sequential <= 0.05;
        }

        return met;
    }

    private static double Share(int samples, Func<Random, bool> happens) =>
        ParallelEnumerable.Range(0, samples).Average(index => happens(new Xoshiro256StarStar(index, threadSafe: false)) ? 1 : 0);
}
