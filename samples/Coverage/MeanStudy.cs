using System.Collections.Concurrent;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace EmpiricalLikelihood.Samples;

/// <summary>One setting's coverage by method and then by level, with the automatic intervals' length beside Student's.</summary>
internal sealed record MeanResult(Setting Setting, double[][] Coverage, double Unbounded, double Length, double LengthRatio);

/// <summary>Automatic calibration beside chi-square and Hotelling's T², all on the same samples.</summary>
internal static class MeanStudy
{
    public static readonly string[] Methods = ["OEL", "EEL", "Hotelling's T²", "EEL, automatic"];

    private static readonly double[] Levels = [0.9, 0.95, 0.99];

    public static MeanResult[] Print(string title, IReadOnlyList<Setting> settings, int samples)
    {
        Console.WriteLine($"\n## {title}, {samples} samples each\n");
        Console.WriteLine("| Population | d | n | OEL | EEL | T² | Automatic | at 90% | at 99% | Median length | ÷ Student's |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|");
        MeanResult[] results = [.. settings.Select((setting, index) => Print(Run(setting, samples, seed: 500 + index)))];

        Console.WriteLine("\n| Absolute error, mean (worst) | 90% | 95% | 99% |\n|---|--:|--:|--:|");
        foreach (var (m, method) in Methods.Index())
        {
            Console.WriteLine(
                $"| {method} | {string.Join(" | ", Levels.Select((_, k) => $"{Errors(results, m, k).Average():F4} ({Errors(results, m, k).Max():F3})"))} |"
            );
        }

        Console.WriteLine(
            $"\nLargest share of unbounded automatic regions at any level: {results.Max(result => result.Unbounded)}"
        );
        return results;
    }

    public static bool MeetsTargets(MeanResult[] results) =>
        Errors(results, 3, 1).Average() <= 0.010
        && Errors(results, 3, 1).Max() <= 0.05
        && results.All(result => result.Unbounded == 0)
        && results
            .Where(result => result.Setting.Population.Name == "normal")
            .All(result => result.LengthRatio <= (result.Setting.N == 10 ? 1.15 : 1.05));

    private static IEnumerable<double> Errors(MeanResult[] results, int method, int level) =>
        results.Select(result => Math.Abs(result.Coverage[method][level] - Levels[level]));

    private static MeanResult Print(MeanResult result)
    {
        var (setting, coverage, _, length, ratio) = result;
        Console.WriteLine(
            $"| {setting.Population.Name} | {setting.Population.Mean.Length} | {setting.N} | {string.Join(" | ", coverage.Select(row => $"{row[1]:F3}"))} "
                + $"| {coverage[3][0]:F3} | {coverage[3][2]:F3} | {(double.IsNaN(length) ? "|" : $"{length:F3} | {ratio:F3}")} |"
        );
        return result;
    }

    private static MeanResult Run(Setting setting, int samples, int seed)
    {
        var (n, mean, d) = (setting.N, setting.Population.Mean, setting.Population.Mean.Length);
        var classical = new ConcurrentBag<(double PValue, double Error)>();
        IReadOnlyList<CoverageRow> chiSquare = CoverageStudy
            .ForModel(DrawAndTest, mean)
            .WithLevels(Levels)
            .WithoutLengths()
            .Run(samples, seed)
            .Rows;
        IReadOnlyList<CoverageRow> automatic = setting
            .Study()
            .WithMethods(LikelihoodMethod.Extended())
            .WithLevels(Levels)
            .With(Calibration.Automatic())
            .Run(samples, seed, progress: new ProgressLine($"{setting.Population.Name}, n = {n}"))
            .Rows;

        double student = 2 * StudentT.InvCDF(0, 1, n - 1, 0.975) * classical.Select(test => test.Error).Median();
        double[][] coverage =
        [
            .. chiSquare.Select(row => row.Coverage).Chunk(Levels.Length),
            [.. Levels.Select(level => (double)classical.Count(test => test.PValue > 1 - level) / samples)],
            [.. automatic.Select(row => row.Coverage)],
        ];
        return new(
            setting,
            coverage,
            automatic.Max(row => row.UnboundedShare),
            automatic[1].MedianLength,
            automatic[1].MedianLength / student
        );

        // A singular sample is refused before it is tested, so it covers under no method.
        Likelihood DrawAndTest(Random random)
        {
            var rows = Matrix<double>.Build.DenseOfRowArrays(
                Enumerable.Range(0, n).Select(_ => setting.Population.Draw(random)).ToArray()
            );
            var likelihood = Likelihood.ForMean(rows);
            Matrix<double> centred = rows.MapIndexed((_, j, value) => value - likelihood.Estimate[j]);
            Matrix<double> covariance = centred.TransposeThisAndMultiply(centred) / (n - 1);
            var miss = Vector<double>.Build.Dense(d, j => likelihood.Estimate[j] - mean[j]);
            double f = n * (miss * covariance.Solve(miss)) * (n - d) / (d * (n - 1.0));
            classical.Add((1 - FisherSnedecor.CDF(d, n - d, f), Math.Sqrt(covariance[0, 0] / n)));
            return likelihood;
        }
    }
}
