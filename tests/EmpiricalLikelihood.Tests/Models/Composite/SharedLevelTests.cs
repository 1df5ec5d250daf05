using MathNet.Numerics.Distributions;
using static EmpiricalLikelihood.LikelihoodMethod;

namespace EmpiricalLikelihood.Tests.Models;

/// <summary>The best way to share a level among samples need not be the one nearest the delta method's.</summary>
public class SharedLevelTests
{
    /// <summary>The slope's own profile passes to another minimum as the outlier loses its weight.</summary>
    [Fact]
    public void ASumEndsAtTheBestOfEveryWayToShareTheLevel()
    {
        Likelihood slope = Likelihood
                .ForLinearRegression([5.0, 5, 4, 5, 7, 9, 5], [30.0, 0, 3, 1, 2, -2, 1])
                .Profile(1)
                .With(Original()),
            mean = Likelihood.ForMean([-4.0, -2, -2, 0, 0, 2, 2, 4]).With(Original()),
            both = Likelihood.ForIndependentSamples(slope, mean);
        double critical = ChiSquared.InvCDF(1, 0.95),
            best = Enumerable
                .Range(1, 99)
                .Select(k => critical * k / 100)
                .Max(share => Upper(slope, share) + Upper(mean, critical - share));

        foreach (
            Likelihood sum in new[]
            {
                both.Profile([
                    [1.0, 1],
                ]),
                both.Profile(t => t[0] + t[1]),
            }
        )
        {
            sum.ConfidenceInterval().Upper.Should().BeInRange(best, best + 1e-3);
            FunctionTests.ShouldAgreeWithItsTest(sum);
        }

        static double Upper(Likelihood own, double level) => own.ConfidenceInterval(ChiSquared.CDF(1, level)).Upper;
    }

    /// <summary>Three rows have an adjusted region with no end, though they hold none of the variance.</summary>
    [Fact]
    public void ALinearContrastGoesAsFarAsItsLeastSampleCan()
    {
        Likelihood both = Likelihood.ForIndependentSamples(
            Likelihood.ForMean([1e-6, 0, 3e-6]),
            Likelihood.ForMean(Draw.Vector(40, Draw.Source(2).Skewed))
        );
        ConfidenceInterval set = both.With(Adjusted(1.5))
            .Profile([
                [1.0, -1],
            ])
            .ConfidenceInterval();

        (set.Lower, set.Upper).Should().Be((double.NegativeInfinity, double.PositiveInfinity));
    }

    /// <summary>The mean may have either sign, and no events leave the proportion at 0 for nothing.</summary>
    [Fact]
    public void RatiosWithAProportionOfNoEventsTakeEveryValueOrAreInDoubt()
    {
        Likelihood both = Likelihood.ForIndependentSamples(
            Likelihood.ForProportion(0, 43),
            Likelihood.ForMean([-3.0, 2, -1, 1, -2, 2, -1])
        );
        foreach (Likelihood ratio in new[] { both.Profile(t => t[1] / t[0]), both.Profile(t => t[0] / t[1]) })
        {
            ConfidenceInterval set = ratio.ConfidenceInterval();
            set.Pieces.Should().ContainSingle().Which.Lower.Should().Be(double.NegativeInfinity);
            (double.IsPositiveInfinity(set.Upper) || set.HasDoubt()).Should().BeTrue($"{set}");
        }
    }
}
