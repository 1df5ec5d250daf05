using MathNet.Numerics.Distributions;

namespace EmpiricalLikelihood.Samples;

/// <summary>Populations and sizes that played no part in choosing the automatic rule.</summary>
internal static class OtherSettings
{
    public static IReadOnlyList<Setting> Means { get; } =
    [
        .. Independent("uniform", 1, 0.5, r => r.NextDouble(), 6, 15),
        .. Independent("exponential", 1, 1, r => Exponential.Sample(r, 1), 8, 20),
        .. Independent("lognormal", 1, Math.Exp(0.5), r => LogNormal.Sample(r, 0, 1), 15, 40),
        .. Independent("t3", 1, 0, r => StudentT.Sample(r, 0, 1, 3), 20),
        .. Independent("Poisson(1)", 1, 1, r => Poisson.Sample(r, 1), 15),
        .. Independent("Bernoulli(0.2)", 1, 0.2, r => Bernoulli.Sample(r, 0.2), 25),
        .. Independent("exponential", 3, 1, r => Exponential.Sample(r, 1), 9, 12, 24),
        .. Independent("uniform", 4, 0.5, r => r.NextDouble(), 16),
        .. Independent("Laplace", 8, 0, r => Laplace.Sample(r, 0, 1), 20, 36),
    ];

    private static IEnumerable<Setting> Independent(
        string name,
        int d,
        double mean,
        Func<Random, double> draw,
        params int[] sizes
    ) =>
        sizes.Select(n => new Setting(
            0,
            new(name, [.. Enumerable.Repeat(mean, d)], r => [.. Enumerable.Range(0, d).Select(_ => draw(r))]),
            n
        ));
}
