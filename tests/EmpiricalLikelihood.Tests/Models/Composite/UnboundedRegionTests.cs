using static EmpiricalLikelihood.LikelihoodMethod;

namespace EmpiricalLikelihood.Tests.Models;

/// <summary>Samples whose own regions are in pieces or have no end, and poles that only a skewed region reaches.</summary>
public class UnboundedRegionTests
{
    private const string NoEnd = "*region has no end*";

    private static readonly double[][] Pairs =
    [
        [0, -1],
        [6, 2],
        [9, 3],
        [-4, -2],
    ];

    /// <summary>Its original 95% set is (−∞, 1.446] and [3.126, ∞).</summary>
    private static readonly Likelihood Ratio = Likelihood.ForEquations(
            Pairs,
            (row, theta) => [row[0] - theta[0] * row[1]],
            start: [1]
        ),
        Mean = Likelihood.ForMean(Enumerable.Range(0, 50).Select(i => 4 + 0.1 * Math.Sin(i)));

    [Fact]
    public void AnAnswerThatMayMissAPieceSaysSo()
    {
        Likelihood difference = Difference(Ratio),
            three = Likelihood.ForIndependentSamples(Ratio, Mean, Likelihood.ForMean([-3.0, -5, -4, -6, -2, -7]));

        difference.ConfidenceInterval().Remarks.Should().ContainMatch(NoEnd);
        difference.Test(-100).Remarks.Should().ContainMatch(NoEnd);
        three.TestEquality().Remarks.Should().ContainMatch(NoEnd);
    }

    /// <summary>The same ratio as a function of two means has a pole that the search follows, and so gives the answers.</summary>
    [Fact]
    public void BelowItsSecondPieceOrWithinOneThereIsAnAnswer()
    {
        Likelihood followed = Difference(Likelihood.ForMean(Pairs).Profile(m => m[0] / m[1]));

        Difference(Ratio).Statistic(0).ShouldBeNear(followed.Statistic(0), 1e-7);
        Difference(Ratio.Within([1.5], [20]))
            .ConfidenceInterval()
            .Lower.ShouldBeNear(followed.ConfidenceInterval().Pieces[1].Lower, 1e-6);
    }

    [Fact]
    public void ASecondRootIsRemarkedOnUntilBoundsRemoveIt()
    {
        double[] values = [1, 2, -1, -2, 0.5, 1.5, -0.7, -1.2, 0.1, 2.2];
        Likelihood sigma = Likelihood.ForEquations(
                values.Select(x => new[] { x }),
                (row, theta) => [row[0] * row[0] - theta[0] * theta[0]],
                start: [1]
            ),
            root = Likelihood.ForMean(values.Select(x => x * x)).Profile(m => Math.Sqrt(m[0]));

        Difference(sigma).ConfidenceInterval().Remarks.Should().ContainMatch("The search*Within*");
        Difference(sigma.Within([0], [double.PositiveInfinity]))
            .ConfidenceInterval()
            .ShouldBeNear(Difference(root).ConfidenceInterval(), 1e-6);
    }

    /// <summary>The denominator is thousands of standard errors from 0, but with four rows its adjusted set is the whole line.</summary>
    [Fact]
    public void ACurvedFunctionOfAnEndlessRegionIsTheWholeLineOrSaysSo()
    {
        Likelihood both = Likelihood
            .ForIndependentSamples(Likelihood.ForMean([1.7158, 1.7153, 1.7152, 1.716]), Mean)
            .With(Adjusted(1.5));

        both.Profile(t => t[1] / t[0]).ConfidenceInterval().Remarks.Should().ContainMatch("The search*");
        ConfidenceInterval set = both.Profile(t => t[0] / t[1]).ConfidenceInterval();
        (set.HasDoubt() || (set.Pieces.Count == 1 && double.IsInfinity(set.Lower) && double.IsInfinity(set.Upper)))
            .Should()
            .BeTrue();
    }

    /// <summary>The slope's interval just reaches 0, though its standard error does not. The huge value draws the first climb away.</summary>
    [Fact]
    public void APoleThatOnlyOneSampleAloneReachesIsFound()
    {
        Likelihood slope = Likelihood
                .ForLinearRegression([19.0, 1, 3, 1, 5, 3, 4], [6.0, 4, 3, -1, 7, 0, 1])
                .Profile(1)
                .With(Original()),
            mean = Likelihood.ForMean([1.0, 1, 2, 2, 3, 3, 90]).With(Original());

        slope.ConfidenceInterval(0.99).Contains(0).Should().BeTrue();
        ConfidenceInterval ratio = Likelihood
            .ForIndependentSamples(slope, mean)
            .Profile(t => t[1] / t[0])
            .ConfidenceInterval(0.99);
        (ratio.Contains(-1e6), ratio.Contains(0), ratio.Contains(1e6)).Should().Be((true, false, true));
    }

    private static Likelihood Difference(Likelihood first) =>
        Likelihood.ForIndependentSamples(first, Mean).Profile(t => t[0] - t[1]).With(Original());
}
