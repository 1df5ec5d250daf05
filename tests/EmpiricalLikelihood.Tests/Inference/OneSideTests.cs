using EmpiricalLikelihood.Tests.Models;
using MathNet.Numerics.Distributions;

namespace EmpiricalLikelihood.Tests.Inference;

public class OneSideTests
{
    private static readonly Likelihood Mean = Likelihood.ForMean(Draw.Vector(20, Draw.Source(7).Skewed));

    [Theory]
    [InlineData(0.5)]
    [InlineData(1.6)]
    public void TheSignedRootIsReferredToTheNormalOrToStudents(double theta)
    {
        double root = Math.Sign(Mean.Estimate[0] - theta) * Math.Sqrt(Mean.Statistic(theta));
        Mean.With(Alternative.Greater).Test(theta).PValue.ShouldBeNear(Normal.CDF(0, 1, -root), 1e-9);
        Mean.With(Alternative.Less).With(Calibration.F()).Test(theta).PValue.ShouldBeNear(StudentT.CDF(0, 1, 19, root), 1e-9);
    }

    [Fact]
    public void ABoundIsAnEndOfTheIntervalAtTwiceTheRisk()
    {
        var variance = Examples.Named("Variance");
        variance.With(Alternative.Less).ConfidenceInterval().ShouldBeNear(0, variance.ConfidenceInterval(0.9).Upper, 1e-12);
        ConfidenceInterval bound = Mean.With(Alternative.Greater).ConfidenceInterval();
        new[] { bound.Lower, bound.Upper }.ShouldBeNear([Mean.ConfidenceInterval(0.9).Lower, double.PositiveInfinity], 1e-12);
        Mean.With(Alternative.Greater).Test(1).ToString().Should().Match("Test of mean <= 1:*one-sided)");
    }

    [Fact]
    public void ATestRejectsExactlyOutsideItsBound()
    {
        Likelihood split = Likelihood
            .ForMean([
                [0.0, -1],
                [6, 2],
                [9, 3],
                [-4, -2],
            ])
            .Profile(m => m[0] / m[1]);
        split.With(Alternative.Greater).ConfidenceInterval().Pieces.Should().HaveCount(2);
        foreach (Alternative alternative in new[] { Alternative.Less, Alternative.Greater })
        {
            foreach (double level in new[] { 0.3, 0.95 })
            {
                foreach (
                    Calibration calibration in new[]
                    {
                        Calibration.ChiSquare(),
                        Calibration.F(),
                        Calibration.Gaussian(199),
                        Calibration.Bootstrap(199),
                        Calibration.Automatic(199),
                    }
                )
                {
                    FunctionTests.ShouldAgreeWithItsTest(Mean.With(alternative).With(calibration), level);
                }
                FunctionTests.ShouldAgreeWithItsTest(split.With(alternative), level);
            }
        }
    }

    [Fact]
    public void TheBootstrapUsesItsOwnSignedRoots()
    {
        // A resample of skewed values that falls short of the mean has the smaller spread too, so that tail is the longer.
        Likelihood bootstrap = Mean.With(Calibration.Bootstrap(9999));
        double Critical(Alternative alternative) => bootstrap.With(alternative).ConfidenceRegion().CriticalValue;
        Critical(Alternative.Less).Should().BeGreaterThan(1.1 * Critical(Alternative.Greater));
    }

    [Fact]
    public void TheAutomaticRuleBoundsTheSpreadOfTheRootsAndLetsThemShift()
    {
        Likelihood skewed = Likelihood.ForMean(Enumerable.Range(0, 20).Select(i => LogNormal.InvCDF(0, 1, (i + 0.5) / 20)));
        double normal = Root(Calibration.Gaussian(19_999), Alternative.Less),
            light = Root(Calibration.Automatic(19_999), Alternative.Greater),
            heavy = Root(Calibration.Automatic(19_999), Alternative.Less);
        light.Should().BeLessThan(0.99 * normal);
        heavy.Should().BeInRange(2 * normal - light, Math.Sqrt(3) * normal);

        double Root(Calibration calibration, Alternative alternative) =>
            Math.Sqrt(skewed.With(calibration).With(alternative).ConfidenceRegion().CriticalValue);
    }

    [Fact]
    public void SeveralParametersHaveSidesOnlyOneAtATime()
    {
        Likelihood fit = Examples.Named("Linear regression").With(Alternative.Greater);
        fit.Summary().Rows.Should().OnlyContain(row => double.IsPositiveInfinity(row.Interval.Upper));
        fit.Invoking(l => l.Test(0, 0, 0)).Should().Throw<NotSupportedException>().WithMessage("*Profile*");
        Assert.Throws<ArgumentOutOfRangeException>("alternative", () => fit.With((Alternative)7));
    }

    [Fact]
    public void TheOpenEndOfAFunctionIsItsLimit()
    {
        Likelihood mean = Likelihood
            .ForMean([20.0, 22, 19, 25, 21])
            .Within([0], [double.PositiveInfinity])
            .With(Alternative.Greater);
        mean.Profile(m => m[0] + 1).ConfidenceInterval().Upper.Should().Be(double.PositiveInfinity);
        mean.Profile(m => Math.Log(m[0])).ConfidenceInterval().Upper.Should().Be(double.PositiveInfinity);
        mean.Profile(m => Math.Atan(m[0])).ConfidenceInterval().Upper.Should().Be(Math.PI / 2);
    }

    /// <summary>A quarter of the resamples have a negative denominator. They have gone up, or the upper tail would be far too light.</summary>
    [Fact]
    public void AResampleAcrossAPoleKeepsItsSide()
    {
        Likelihood mean = Likelihood
            .ForMean([-1.0, 1.2, 0.4, -0.6, 0.9, 0.1, -0.3, 1.5, -1.1, 0.8])
            .With(Calibration.Bootstrap(399));
        foreach (
            var (own, reciprocal) in new[] { (Alternative.Less, Alternative.Greater), (Alternative.Greater, Alternative.Less) }
        )
        {
            double expected = mean.With(own).Test(0.5).PValue;
            mean.Profile(m => 1 / m[0]).With(reciprocal).Test(2).PValue.ShouldBeNear(expected, 0, 0.01);
        }
    }
}
