using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace EmpiricalLikelihood.Samples;

/// <summary>95% profile intervals for other models. None of these designs played a part in choosing the automatic rule.</summary>
internal static class ModelStudy
{
    private const int Resamples = 99;

    private static readonly (string Name, double TrueValue, Func<Random, Likelihood> Draw)[] Designs =
    [
        ("Slope, exponential errors, n = 15", 1, r => Slope(r, 15, 1, _ => Skewed(r) - 1)),
        ("Slope, exponential errors, n = 30", 1, r => Slope(r, 30, 1, _ => Skewed(r) - 1)),
        ("Slope, error spread rising with x², n = 30", 1, r => Slope(r, 30, 1, x => Math.Sqrt(1 + x * x) * Gaussian(r))),
        ("One of three slopes, t5 errors, n = 25", 1, r => Slope(r, 25, 3, _ => StudentT.Sample(r, 0, 1, 5))),
        ("Two exponential samples, 8 and 12", 1, r =>
            Likelihood.ForMeanDifference(Many(8, () => 2 * Skewed(r)), Many(12, () => Skewed(r)))
        ),
        ("Two exponential samples, 15 and 20", 1, r =>
            Likelihood.ForMeanDifference(Many(15, () => 2 * Skewed(r)), Many(20, () => Skewed(r)))
        ),
        ("Logistic slope, n = 40", 1, r =>
            Glm(r, 40, GlmFamily.Binomial(), x => Bernoulli.Sample(r, SpecialFunctions.Logistic(x)))
        ),
        ("Overdispersed Poisson slope, n = 30", 0.5, r =>
            Glm(r, 30, GlmFamily.Poisson(), x => Poisson.Sample(r, Skewed(r) * Math.Exp(1 + x / 2)))
        ),
        ("Variance, uniform data, n = 20", 1.0 / 12, r => Likelihood.ForVariance(Many(20, r.NextDouble))),
        ("Correlation, normal data, n = 20", 0.6, r => Correlation(r, 20)),
    ];

    public static void Print(int samples, int automaticSamples)
    {
        Console.WriteLine(
            $"\n## Other models: {samples} samples by chi-square, {automaticSamples} by automatic calibration with {Resamples} replicates\n"
        );
        Console.WriteLine(
            "| Design | OEL | EEL | EEL, automatic | Median length: OEL | EEL | automatic |\n|---|--:|--:|--:|--:|--:|--:|"
        );
        foreach (var (seed, (name, trueValue, draw)) in Designs.Index())
        {
            var study = CoverageStudy.ForModel(draw, [trueValue]);
            CoverageRow[] rows =
            [
                .. study.Run(samples, seed, progress: new ProgressLine(name)).Rows,
                .. study
                    .WithMethods(LikelihoodMethod.Extended())
                    .With(Calibration.Automatic(Resamples))
                    .Run(automaticSamples, seed, progress: new ProgressLine(name))
                    .Rows,
            ];
            Console.WriteLine(
                $"| {name} | {string.Join(" | ", rows.Select(row => $"{row.Coverage:F3}").Concat(rows.Select(row => $"{row.MedianLength:F3}")))} |"
            );
        }
    }

    private static double Gaussian(Random random) => Normal.Sample(random, 0, 1);

    private static double Skewed(Random random) => Exponential.Sample(random, 1);

    private static T[] Many<T>(int count, Func<T> draw) => [.. Enumerable.Range(0, count).Select(_ => draw())];

    private static Likelihood Slope(Random random, int n, int predictors, Func<double, double> error)
    {
        double[][] x = Many(n, () => Many(predictors, () => Gaussian(random)));
        return Likelihood.ForLinearRegression(x, x.Select(row => row.Sum() + error(row[0]))).Profile(1);
    }

    private static Likelihood Glm(Random random, int n, GlmFamily family, Func<double, double> response)
    {
        double[] x = Many(n, () => Gaussian(random));
        return Likelihood.ForGeneralizedLinearModel(x, x.Select(response), family).Profile(1);
    }

    private static Likelihood Correlation(Random random, int n)
    {
        double[] first = Many(n, () => Gaussian(random));
        return Likelihood.ForCorrelation(first, first.Select(x => 0.6 * x + 0.8 * Gaussian(random)));
    }
}
