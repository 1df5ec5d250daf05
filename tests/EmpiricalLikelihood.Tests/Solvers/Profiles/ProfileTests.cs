using MathNet.Numerics.Distributions;
using static EmpiricalLikelihood.LikelihoodMethod;

namespace EmpiricalLikelihood.Tests.Solvers;

public class ProfileTests
{
    /// <summary>The difference of means has a solver of its own.</summary>
    [Theory]
    [InlineData(0.01)]
    [InlineData(-0.4)]
    [InlineData(3)]
    public void ALargeSamplesProfileIsRightNearAndFar(double theta)
    {
        double[] y = Draw.Vector(20_000, Draw.Source(3).Skewed);
        Likelihood slope = Likelihood.ForLinearRegression(y.Select((_, i) => i < 8000 ? 1.0 : 0), y).Profile(1);
        slope.Statistic(theta).ShouldBeNear(Likelihood.ForMeanDifference(y[..8000], y[8000..]).Statistic(theta), 1e-9);
    }

    /// <summary>A group's mean does not depend on its total weight, so a search can starve it until the fit is all rounding.</summary>
    [Fact]
    public void AnEdgeIsNeverPassed()
    {
        for (int seed = 0; seed < 20; seed++)
        {
            double[] y = Draw.Vector(20, Draw.Source(seed).Skewed);
            double estimate = y[..8].Average() - y[8..].Average(),
                edge = y[..8].Max() - y[8..].Min();
            Likelihood slope = Likelihood.ForLinearRegression(y.Select((_, i) => i < 8 ? 1.0 : 0), y).Profile(1);
            slope
                .Statistic(estimate + 1e4 * (edge - estimate))
                .Should()
                .BeGreaterThan(2 * 20 * 9999 * (1 - 1e-8), $"seed {seed}");
        }
    }

    /// <summary>With a share w on one value the variance goes as 4 w (1 − w), whose logarithm times −n is the statistic.</summary>
    [Theory]
    [InlineData(2, 5)]
    [InlineData(0.1, 0.7)]
    [InlineData(-3, 1000)]
    public void AQuantityAtItsMaximumHasAnIntervalOnOneSide(double low, double high)
    {
        for (int n = 4; n <= 64; n *= 2)
        {
            double[] data = [.. Enumerable.Range(0, n).Select(i => i % 2 == 0 ? low : high)];
            ConfidenceInterval interval = Likelihood.ForVariance(data).With(Original()).ConfidenceInterval();
            double largest = (high - low) * (high - low) / 4;
            interval.Upper.ShouldBeNear(largest, 1e-14);
            interval.Lower.ShouldBeNear(largest * Math.Exp(-ChiSquared.InvCDF(1, 0.95) / n), 1e-9);
        }
    }

    /// <summary>A share near ½ gives each variance twice, and the search must keep to the estimate's side.</summary>
    [Fact]
    public void ANearlyBalancedVarianceFollowsItsProportion()
    {
        for (int n = 5; n < 120; n += 2)
        {
            double[] data = [.. Enumerable.Range(0, n).Select(i => (double)(i % 2))];
            double share = Likelihood.ForMean(data).With(Original()).ConfidenceInterval().Lower;
            Likelihood
                .ForVariance(data)
                .With(Original())
                .ConfidenceInterval()
                .Lower.ShouldBeNear(share * (1 - share), 1e-9, because: $"n = {n}");
        }
    }

    /// <summary>Some resamples of so few pairs have a constant column, and so no correlation.</summary>
    [Fact]
    public void DiscretePairsCanBeResampled()
    {
        Likelihood correlation = Likelihood.ForCorrelation([0.0, 1, 1, 1, 1, 1, 0, 1, 1], [1.0, 1, 1, 1, 1, 0, 2, 1, 2]);
        ConfidenceInterval interval = correlation.With(Calibration.Bootstrap(499, seed: 1)).ConfidenceInterval(0.5);
        interval.Contains(correlation.Estimate[0]).Should().BeTrue();
    }

    [Fact]
    public void AProfilesStatisticAllocatesNothing()
    {
        var (x, y) = Support.WeightSearch.Problem(39);
        Likelihood profile = Likelihood.ForLinearRegression(x, y).Profile(3);
        Allocation.Of(() => profile.Statistic(0.987)).Should().Be(0);
    }

    /// <summary>First-order steps see no bend in the profile, and close in on its end without ever finding that it is one.</summary>
    [Fact]
    public void ALargeSampleOfTwoValuesHasNoVarianceBeyondAQuarter()
    {
        double[] values = [.. Enumerable.Range(0, 3320).Select(i => i < 1658 ? 1.0 : 0)];

        Likelihood
            .ForVariance(values)
            .With(LikelihoodMethod.Original())
            .Statistic(0.25 + 3.63e-13)
            .Should()
            .Be(double.PositiveInfinity);
    }
}
