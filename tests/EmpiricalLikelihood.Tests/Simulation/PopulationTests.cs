using EmpiricalLikelihood.Numerics;
using EmpiricalLikelihood.Simulation;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace EmpiricalLikelihood.Tests.Simulation;

public class PopulationTests
{
    private const int Draws = 20_000;

    private static readonly IUnivariateDistribution[] WithMoments =
    [
        new Bernoulli(0.3),
        new Beta(2, 5),
        new Beta(1e-4, 1e-4),
        new Beta(1e-4, 3e-4),
        new BetaScaled(2, 3, -1, 4),
        new BetaScaled(1e-4, 1e-4, 1, 2),
        new BetaBinomial(10, 2, 3),
        new BetaBinomial(1_000_000, 0.5, 3),
        new Binomial(0.3, 10),
        new Binomial(1e-8, 2_000_000_000),
        new Categorical([1, 0, 3, 2]),
        new Chi(3),
        new Chi(2.5),
        new Chi(0.5),
        new Chi(150),
        new ChiSquared(3),
        new ChiSquared(0.5),
        new ChiSquared(1e9),
        new ContinuousUniform(-1, 3),
        new ConwayMaxwellPoisson(3, 1.5),
        new DiscreteUniform(-3, 7),
        new Erlang(3, 2),
        new Exponential(3),
        new FisherSnedecor(5, 20),
        new FisherSnedecor(2.5, 1e9),
        new Gamma(0.1, 3),
        new Gamma(1e9, 2),
        new Geometric(0.2),
        new Geometric(1e-12),
        new Hypergeometric(50, 20, 10),
        new Hypergeometric(10, 8, 7),
        new InverseGamma(9, 2),
        new InverseGaussian(2, 3),
        new Laplace(1, 2),
        new Logistic(1, 2),
        new LogNormal(1, 0.5),
        new NegativeBinomial(4, 0.5),
        new NegativeBinomial(2, 0.005),
        new NegativeBinomial(0.3, 1e-11),
        new Normal(1, 2),
        new Pareto(2, 9),
        new Poisson(0.1),
        new Poisson(30),
        new Poisson(5e8),
        new Poisson(1e12),
        new Rayleigh(2),
        new SkewedGeneralizedError(1, 2, 0.4, 1.5),
        new SkewedGeneralizedT(1, 2, -0.4, 2, 8),
        new Stable(2, 0, 3, 1),
        new StudentT(1, 2, 9),
        new StudentT(1, 2, double.PositiveInfinity),
        new MathNet.Numerics.Distributions.Triangular(0, 5, 1),
        new TruncatedPareto(1, 3, 10),
        new TruncatedPareto(1, 1, 10),
        new Weibull(1.5, 2),
    ];

    /// <summary>Math.NET has no moments for these, or wrong ones.</summary>
    private static readonly (IUnivariateDistribution Law, double Mean, double Variance)[] WithGivenMoments =
    [
        (new Burr(2, 1, 9), 0.25, 9.0 / 112),
        (new ConwayMaxwellPoisson(900, 1), 900, 900),
        (new ConwayMaxwellPoisson(0.9, 0), 9, 90),
        (new DiscreteUniform(int.MinValue, int.MaxValue), -0.5, Math.Pow(2, 64) / 12),
        (new Hypergeometric(2_000_000_000, 1_000_000_000, 1_000_000_000), 5e8, 1.25e8),
        (new Hypergeometric(10, 5, 0), 0, 0),
        SummedZipf(1, 50),
        SummedZipf(2.5, 20),
        SummedZipf(0.5, 100_000),
    ];

    [Fact]
    public void EveryMathNetDistributionIsDrawnWithItsOwnMeanAndVariance()
    {
        var cases = WithMoments.Select(law => (Law: law, law.Mean, law.Variance)).Concat(WithGivenMoments).ToArray();
        cases.Select(c => Mismatch(c.Law, c.Mean, c.Variance)).OfType<string>().Should().Equal();
        typeof(Normal)
            .Assembly.GetExportedTypes()
            .Where(type => type.IsClass && typeof(IUnivariateDistribution).IsAssignableFrom(type))
            .Except(cases.Select(c => c.Law.GetType()))
            .Should()
            .Equal(typeof(Cauchy));
    }

    [Fact]
    public void DistributionsWithHeavyTailsHaveTheirOwnQuantiles()
    {
        foreach (
            var (law, point) in new (IUnivariateDistribution, double)[]
            {
                (new Cauchy(1, 2), 3),
                (new InverseGaussian(1e9, 1), 2),
            }
        )
        {
            double share = Values(law, Draws).Count(value => value > 0 && value <= point) / (double)Draws;
            share.ShouldBeNear(law.CumulativeDistribution(point) - (law is Cauchy ? law.CumulativeDistribution(0) : 0), 0, 0.015);
        }
    }

    [Fact]
    public void EveryDrawComesFromTheGivenSource()
    {
        foreach (IUnivariateDistribution law in WithMoments)
            Values(law, 50).Should().Equal(Values(law, 50), law.ToString());
    }

    [Fact]
    public void StudiesOfMissampledDistributionsCover()
    {
        foreach (
            var law in new IUnivariateDistribution[]
            {
                new NegativeBinomial(4, 0.5),
                new Chi(2.5),
                new NegativeBinomial(2, 0.005),
            }
        )
        {
            CoverageStudy.ForMean(law, law.Mean, 100).WithoutLengths().Run(2000).Rows[1].Coverage.ShouldBeNear(0.95, 0, 0.02);
        }
    }

    [Fact]
    public void AMixtureGivesTheSameOnAnyThreadsAndKeepsItsSources()
    {
        Random[] sources = [new(1), new(2), new(3)];
        Normal[] parts = [new(0, 1, sources[0]), new(4, 1, sources[1])];
        var mixture = new Mixture([.. parts], sources[2], passesSource: true);
        CoverageStudy study = CoverageStudy.ForMean(mixture, 2, 50);

        CoverageRow row = study.Run(2000, maxDegreeOfParallelism: 1).Rows[0];
        row.Coverage.ShouldBeNear(0.95, 0, 0.02);
        study.Run(2000).Rows[0].Should().BeEquivalentTo(row, o => o.Excluding(r => r.Method));
        sources.Should().Equal(parts[0].RandomSource, parts[1].RandomSource, mixture.RandomSource);
    }

    [Fact]
    public void ADistributionThatDrawsFromAnotherSourceIsRefused() =>
        Data.BadInputTests.Refused("population", "*ForMean(random => row*", () =>
            CoverageStudy.ForMean(new Mixture([new(0, 1), new(4, 1)], new(1), passesSource: false), 2, 50)
        );

    private static (IUnivariateDistribution, double, double) SummedZipf(double s, int n)
    {
        return (new Zipf(s, n), Sum(1) / Sum(0), Sum(2) / Sum(0) - Math.Pow(Sum(1) / Sum(0), 2));

        double Sum(int power) => Enumerable.Range(1, n).Sum(k => Math.Pow(k, power - s));
    }

    private static double[] Values(IUnivariateDistribution law, int count) =>
        Population.Of(law)(new RandomStream().Restart(1, 0), count);

    private static string Mismatch(IUnivariateDistribution law, double mean, double variance)
    {
        double[] values = Values(law, Draws);
        double[] squares = [.. values.Select(value => (value - mean) * (value - mean))];
        return Agrees(values, mean) && Agrees(squares, variance)
            ? null
            : $"{law}: mean {values.Mean()} for {mean}, variance {squares.Mean()} for {variance}";

        static bool Agrees(double[] terms, double expected) =>
            Math.Abs(terms.Mean() - expected) <= 4.5 * terms.StandardDeviation() / Math.Sqrt(Draws);
    }

    private sealed class Mixture(List<Normal> parts, Random source, bool passesSource) : Normal, IContinuousDistribution
    {
        public new Random RandomSource
        {
            get => source;
            set
            {
                source = value;
                foreach (Normal part in parts.Where(_ => passesSource))
                    part.RandomSource = value;
            }
        }

        public new double Sample() => parts[source.Next(parts.Count)].Sample();
    }
}
