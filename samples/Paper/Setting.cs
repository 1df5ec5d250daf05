using MathNet.Numerics.Distributions;
using static EmpiricalLikelihood.LikelihoodMethod;

namespace EmpiricalLikelihood.Samples;

/// <summary>A distribution to draw rows from, with its mean.</summary>
internal sealed record Population(string Name, double[] Mean, Func<Random, double[]> Draw)
{
    public static Population Gaussian(int d) => new(d == 1 ? "normal" : $"normal{d}", new double[d], random =>
        {
            var row = new double[d];
            Normal.Samples(random, row, 0, 1);
            return row;
        });

    public CoverageStudy Study(int n) => CoverageStudy.ForMean(Draw, Mean, n);
}

/// <summary>One population and sample size of the paper's Tables 1 to 3.</summary>
internal sealed record Setting(int Table, Population Population, int N)
{
    private static readonly double Log2 = Math.Log(2);

    private static readonly Population[] Univariate =
    [
        Population.Gaussian(1),
        new("t5", [0], r => [StudentT.Sample(r, 0, 1, 5)]),
        new("chisq1", [1], r => [ChiSquare(r)]),
        new("mixture", [1.4], r => [Normal.Sample(r, r.NextDouble() < 0.3 ? 0 : 2, 1)]),
    ];

    private static readonly Population[] Bivariate =
    [
        Mixed("bv1", [0, Log2], (r, d) => [Normal.Sample(r, 0, d), Gamma.Sample(r, 1 / d, 1)]),
        Mixed("bv2", [1.5, Log2], (r, d) => [Poisson.Sample(r, d), Poisson.Sample(r, 1 / d)]),
        Mixed("bv3", [1.5, Log2], (r, d) => [Gamma.Sample(r, d, 1), Gamma.Sample(r, 1 / d, 1)]),
        new("bv4", [1, 1], r => [ChiSquare(r), ChiSquare(r)]),
    ];

    /// <summary>All 33, in the paper's order.</summary>
    public static IReadOnlyList<Setting> All { get; } =
    [
        .. Univariate.SelectMany(population => Sizes(1, population, 10, 30, 50)),
        .. Bivariate.SelectMany(population => Sizes(2, population, 10, 30, 50)),
        .. Sizes(3, Population.Gaussian(5), 10, 30, 50),
        .. Sizes(3, Population.Gaussian(10), 20, 30, 50),
        .. Sizes(3, Population.Gaussian(15), 30, 50, 100),
    ];

    public CoverageStudy Study() => Population.Study(N);

    /// <summary>The tables' eight methods and three levels, given the population's Bartlett constant.</summary>
    public CoverageStudy TableStudy(double b) =>
        Study()
            .WithMethods(
                Original(),
                Extended(),
                Bartlett(b),
                AdjustedSecondOrder(b),
                ExtendedSecondOrder(b),
                Bartlett(),
                AdjustedSecondOrder(),
                ExtendedSecondOrder()
            )
            .WithLevels(0.9, 0.95, 0.99)
            .WithoutLengths();

    private static double ChiSquare(Random random) => Math.Pow(Normal.Sample(random, 0, 1), 2);

    /// <summary>Two columns that depend on each other through a D that is uniform on [1, 2].</summary>
    private static Population Mixed(string name, double[] mean, Func<Random, double, double[]> draw) =>
        new(name, mean, random => draw(random, 1 + random.NextDouble()));

    private static IEnumerable<Setting> Sizes(int table, Population population, params int[] sizes) =>
        sizes.Select(n => new Setting(table, population, n));
}
