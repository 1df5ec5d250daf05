using EmpiricalLikelihood.Tests.Data;
using static EmpiricalLikelihood.LikelihoodMethod;

namespace EmpiricalLikelihood.Tests.Models;

/// <summary>Variances, correlations and differences of means.</summary>
public class MomentModelTests
{
    [Fact]
    public void AVarianceNeedsNoSearchBoundsAndKnowsItsSpace()
    {
        double[] values = [1, 2, 3, 4, 5, 6, 7, 8, 9, 100];
        var likelihood = Likelihood.ForVariance(values);
        ConfidenceInterval original = likelihood.With(Original()).ConfidenceInterval();
        likelihood.ConfidenceInterval().Should().Match<ConfidenceInterval>(i => i.Lower == 0 && i.Upper > original.Upper);
        likelihood.Statistic(-1).Should().Be(double.PositiveInfinity);
        foreach (double end in new[] { original.Lower, original.Upper })
        {
            BruteForce
                .Minimum(
                    mean => BruteForce.Original(values.Select(x => new[] { x - mean, Math.Pow(x - mean, 2) - end })),
                    1,
                    100,
                    200
                )
                .ShouldBeNear(3.841458820694124, 1e-8);
        }
    }

    [Fact]
    public void ASymmetricSampleDoesNotLeaveTheProfileOnASaddle()
    {
        double[] values = [-5.1, -5, -4.9, -4.8, 4.8, 4.9, 5, 5.1];
        Likelihood
            .ForVariance(values)
            .With(Original())
            .Statistic(15)
            .ShouldBeNear(
                BruteForce.Minimum(
                    mean => BruteForce.Original(values.Select(x => new[] { x - mean, Math.Pow(x - mean, 2) - 15 })),
                    0,
                    5,
                    500
                ),
                1e-8
            );
    }

    [Fact]
    public void ACorrelationWithATwoValuedColumnIsTheLimitOfNearbyOnes()
    {
        double[] y = Examples.Y(Examples.Rows),
            group = [.. Examples.Rows.Select(r => r[0] > 0.3 ? 1.0 : 0)];
        double[] nudged = [.. group.Select((g, i) => g + 1e-5 * Examples.Rows[i][1])];
        Likelihood
            .ForCorrelation(group, y)
            .ConfidenceInterval()
            .ShouldBeNear(Likelihood.ForCorrelation(nudged, y).ConfidenceInterval(), 1e-4);
        Likelihood.ForCorrelation(y, group).Statistic(0.2).ShouldBeNear(Likelihood.ForCorrelation(group, y).Statistic(0.2), 1e-9);
    }

    [Fact]
    public void ACloseCorrelationCanBeTestedAgainstZero()
    {
        var likelihood = Likelihood.ForCorrelation(
            Examples.Rows[..20].Select(r => r[0]),
            Examples.Rows[..20].Select(r => r[0] + 0.05 * r[1])
        );
        Evaluation result = likelihood.Evaluate(0);
        result.Statistic.Should().BeInRange(20, likelihood.With(Original()).Statistic(0));
        likelihood.With(Original()).Statistic(result.Preimage).ShouldBeNear(result.Statistic, 1e-6);
        likelihood.Statistic(1.001).Should().Be(double.PositiveInfinity);
    }

    [Fact]
    public void ADifferenceIsTheLeastSumOfTwoMeansStatistics()
    {
        double[][] first = Examples.X(Examples.Rows[..12]),
            second = Examples.X(Examples.Rows[12..30]);
        Likelihood one = Likelihood.ForMean(first).With(Original()),
            two = Likelihood.ForMean(second).With(Original());
        Likelihood
            .ForMeanDifference(first, second)
            .With(Original())
            .Statistic(0.4, -0.3)
            .ShouldBeNear(
                BruteForce.Minimum(
                    a => BruteForce.Minimum(b => one.Statistic(a + 0.4, b - 0.3) + two.Statistic(a, b), -2, 2),
                    -2,
                    2
                ),
                1e-10
            );
    }

    [Fact]
    public void ADifferenceIsExactFarOutAndUnderASharedOffset()
    {
        double[] first = [1, 2, 4, 8],
            second = [0, 3, 4];
        var likelihood = Likelihood.ForMeanDifference(first, second);
        likelihood.With(Original()).Statistic(8).Should().Be(double.PositiveInfinity);
        likelihood.Statistic(likelihood.Estimate.Toward([8], 1e6)).ShouldBeNear(14 * (1e6 - 1), 1e-9);
        Likelihood
            .ForMeanDifference(first.Select(x => x + 1.7e9), second.Select(x => x + 1.7e9))
            .ConfidenceInterval()
            .ShouldBeNear(likelihood.ConfidenceInterval(), 1e-12);
    }

    [Fact]
    public void DegenerateSamplesAreRefused()
    {
        double[] x = [1, 2, 3, 4, 5, 6, 7];
        BadInputTests.Refused("values", "*constant*", () => Likelihood.ForVariance([1.0, 1, 1]));
        BadInputTests.Refused("second", "*one line*", () =>
            Likelihood.ForCorrelation(x, x.Select(value => 0.1 * value).ToArray())
        );
        BadInputTests.Refused("second", "*constant*", () => Likelihood.ForMeanDifference([5.0, 5], [2, 2, 2]));
        BadInputTests.Refused("second", "*2 columns*3*", () =>
            Likelihood.ForMeanDifference(Examples.X(Examples.Rows), Examples.Rows)
        );
    }

    [Fact]
    public void AVarianceFarAboveItsMaximumIsRejectedInEitherOrder()
    {
        double[] values =
        [
            0.5385984233321998,
            0.24703110828422242,
            -0.24041112622349284,
            6692.045701101318,
            -1.909036591200093,
            2.317957656134264,
        ];
        foreach (IEnumerable<double> order in new[] { values, Enumerable.Reverse(values) })
            Likelihood.ForVariance(order).Test(18628927.9861).Statistic.ShouldBeNear(17.9, 0.01);
    }

    [Fact]
    public void ThreeValuesHaveAVarianceHoweverUneven() =>
        Likelihood
            .ForVariance([1.0, 2, 999999])
            .With(Original())
            .ConfidenceInterval()
            .Should()
            .Match<ConfidenceInterval>(interval =>
                Math.Abs(interval.Lower - 2.220828e10) < 5e3 && Math.Abs(interval.Upper - 2.49999e11) < 5e5
            );

    [Fact]
    public void ANearPerfectCorrelationHasATestOfZeroAndASummary()
    {
        var likelihood = Likelihood.ForCorrelation(
            [10, 20, 30, 40, 50, 60, 70, 80],
            [10.001, 19.998, 30, 40.002, 49.999, 60.001, 70, 79.999]
        );
        HypothesisTest test = likelihood.Test(0);
        double.IsFinite(test.Statistic).Should().BeTrue();
        test.PValue.Should().BeLessThan(1e-20);
        likelihood.Summary().Rows[0].Test.Statistic.ShouldBeNear(test.Statistic, 1e-9);
    }

    [Fact]
    public void AWeightedTwoByTwoTableHasACorrelation()
    {
        Likelihood likelihood = Likelihood.ForCorrelation([0, 0, 1, 1], [0.0, 1, 0, 1], [30, 10, 0, 28]).With(Original());
        likelihood.Estimate[0].ShouldBeNear(0.743392, 0, 5e-7);
        likelihood.ConfidenceInterval().ShouldBeNear(0.607930, 0.857633, 2e-6);
    }

    [Theory]
    [InlineData(4, 36)]
    [InlineData(9, 11)]
    [InlineData(10, 10)]
    public void TheVarianceOfTwoValuesFollowsTheirProportion(int high, int low)
    {
        double[] ones = [.. Enumerable.Repeat(1.0, high), .. new double[low]];
        ConfidenceInterval share = Likelihood.ForMean(ones).With(Original()).ConfidenceInterval();
        static double Variance(double p) => 9 * p * (1 - p);
        Likelihood
            .ForVariance(ones.Select(x => 2 + 3 * x))
            .With(Original())
            .ConfidenceInterval()
            .ShouldBeNear(Variance(share.Lower), Variance(Math.Min(share.Upper, 0.5)), 1e-8);
    }
}
