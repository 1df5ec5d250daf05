using static EmpiricalLikelihood.LikelihoodMethod;

namespace EmpiricalLikelihood.Tests.Models;

public class QuantileTests
{
    private static IEnumerable<(double[] Values, double P)> Cases =>
        Enumerable
            .Range(0, 200)
            .Select(Draw.Source)
            .Select(
                (random, seed) =>
                    (
                        (double[])
                            [
                                0.1,
                                0.7,
                                .. Draw.Vector(random.Next(30), () => seed % 2 == 0 ? random.Skewed() : 0.1 * random.Next(5)),
                            ],
                        seed % 3 == 0 ? 0.5 : 0.05 + 0.9 * random.NextDouble()
                    )
            );

    [Fact]
    public void StatisticsAndIntervalsMatchTheBinomialForm()
    {
        foreach (var (values, p) in Cases)
        {
            Likelihood extended = Likelihood.ForQuantile(values, p),
                original = extended.With(Original());
            foreach (double theta in values.SelectMany(x => new[] { x, x - 1e-6, x + 1e-6 }))
                original.Statistic(theta).ShouldBeNear(Binomial(values, p, theta), 1e-12, 1e-12);

            double critical = original.ConfidenceRegion().CriticalValue,
                factor = 1 + critical / (2 * values.Length);
            double[] kept = [.. values.Where(x => Binomial(values, p, x) <= critical)];
            (original.ConfidenceInterval().Lower, original.ConfidenceInterval().Upper).Should().Be((kept.Min(), kept.Max()));
            extended
                .ConfidenceInterval()
                .ShouldBeNear(
                    extended.Estimate.Toward([kept.Min()], factor)[0],
                    extended.Estimate.Toward([kept.Max()], factor)[0],
                    1e-14
                );
        }
    }

    [Fact]
    public void TheExtendedIsTheLeastLevelWhosePreimageIsWithinIt()
    {
        foreach (var (values, p) in Cases)
        {
            var likelihood = Likelihood.ForQuantile(values, p);
            foreach (double theta in new[] { -3, 0.123, 0.456, 1.1, 40 })
            {
                double tau = likelihood.Statistic(theta);
                bool Holds(double level) =>
                    Binomial(values, p, likelihood.Estimate.Toward([theta], 1 / (1 + level / (2 * values.Length)))[0]) <= level;
                if (double.IsFinite(tau))
                    Holds(tau + 1e-7 * (1 + tau)).Should().BeTrue();
                if (tau > 0)
                    Holds(Math.Min(tau, 1e9) * (1 - 1e-7)).Should().BeFalse();
            }
        }
    }

    [Fact]
    public void PseudoObservationsJoinTheIndicators()
    {
        double[] values = [1, 2, 3, 4, 5, 6, 7, 8, 9];
        foreach (double theta in new[] { 0, 2.5, 7.5, 10 })
        {
            Likelihood
                .ForQuantile(values, 0.4)
                .With(Adjusted(1.5))
                .Statistic(theta)
                .ShouldBeNear(BruteForce.Augmented(values.Select(x => new[] { (x <= theta ? 1 : 0) - 0.4 }), _ => -1.5), 1e-11);
        }
    }

    [Fact]
    public void TheEstimateIsTheUsualOne()
    {
        Likelihood.ForQuantile([4.0, 1, 3, 2], 0.5).Estimate.Should().Equal(2.5);
        Likelihood
            .ForQuantile([4.0, 1, 3, 2, 9], 0.5)
            .Profile([
                [-2.0],
            ])
            .Estimate.Should()
            .Equal(-6);
        Assert.Throws<ArgumentOutOfRangeException>("probability", () => Likelihood.ForQuantile([1.0, 2], 50));
    }

    private static double Binomial(double[] values, double p, double theta)
    {
        double n = values.Length,
            k = Math.Clamp(n * p, values.Count(x => x < theta), values.Count(x => x <= theta));
        return k == 0 || k == n
            ? double.PositiveInfinity
            : 2 * (k * Math.Log(k / (n * p)) + (n - k) * Math.Log((n - k) / (n - n * p)));
    }
}
