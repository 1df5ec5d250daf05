using EmpiricalLikelihood.Tests.Data;

namespace EmpiricalLikelihood.Tests.Models;

/// <summary>A root of the variance ceases to exist at 0, which is just the value that a summary tests.</summary>
public class DomainEdgeTests
{
    public static TheoryData<int> Seeds => [0, 1, 2, 3];

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(3)]
    public void ARootIsZeroWhereItsSquareIs(int seed)
    {
        Likelihood moments = Moments(seed);
        double expected = moments.Profile(Variance).Statistic(0);

        moments.Profile(m => Math.Sqrt(Variance(m))).Statistic(0).ShouldBeNear(expected, 1e-3);
        moments.Profile(m => Math.Sqrt(Variance(m)) / m[0]).Statistic(0).ShouldBeNear(expected, 1e-3);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void AValueBeyondTheEdgeIsRefused(int seed) =>
        BadInputTests.Refused("function", "function is NaN at *where the answer needs it*", () =>
            Moments(seed).Profile(m => Math.Sqrt(Variance(m))).Statistic(-1)
        );

    [Fact]
    public void ASharpeRatioInBlocksIsTestedThoughItsRootIsNaNNearby()
    {
        double[] returns = [0.9, 0, 3.6, 11.3, -2.6, 5, 0.3, 4.2, -1, 2.4, 0.2, 0.3, 1.1, 0.4, -0.1, 3.7, 4.1, -2.5, -0.7, 2.4];
        Likelihood sharpe = Likelihood
            .ForMean(returns.Select(r => new[] { r, r * r }))
            .InBlocks()
            .Profile(m => Math.Sqrt(13) * m[0] / Math.Sqrt(Variance(m)));

        sharpe.ConfidenceInterval().Lower.Should().BePositive();
        sharpe.Test(0).PValue.Should().BeLessThan(0.05);
        sharpe.Summary().Rows[0].Test.PValue.Should().Be(sharpe.Test(0).PValue);
    }

    private static double Variance(double[] moments) => moments[1] - moments[0] * moments[0];

    private static Likelihood Moments(int seed)
    {
        Random random = Draw.Source(seed);
        return Likelihood.ForMean([.. Draw.Vector(25, () => 10 + 2 * random.Gaussian()).Select(x => new[] { x, x * x })]);
    }
}
