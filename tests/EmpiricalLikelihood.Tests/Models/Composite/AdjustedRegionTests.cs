using MathNet.Numerics;
using static EmpiricalLikelihood.LikelihoodMethod;

namespace EmpiricalLikelihood.Tests.Models;

/// <summary>An adjusted statistic is bounded, so a small sample's region can have no end.</summary>
public class AdjustedRegionTests
{
    /// <summary>A linear contrast has no need of an end, and so gives the answers to compare with.</summary>
    [Theory]
    [InlineData(27, 85, 3, 30, -0.6)]
    [InlineData(2, 9, 184, 562, 0.43)]
    [InlineData(536, 2316, 1, 65, -0.2587)]
    public void ARegionWithNoEndRestsOnAProportionsBound(int a, int trialsOfA, int b, int trialsOfB, double far)
    {
        Likelihood both = Likelihood
                .ForIndependentSamples(Likelihood.ForProportion(a, trialsOfA), Likelihood.ForProportion(b, trialsOfB))
                .With(Adjusted()),
            function = both.Profile(p => p[1] - p[0]),
            contrast = both.Profile([
                [-1.0, 1],
            ]);

        function.ConfidenceInterval(0.99).ShouldBeNear(contrast.ConfidenceInterval(0.99), 1e-7);
        function.Statistic(far).ShouldBeNear(contrast.Statistic(far), 1e-6);
    }

    /// <summary>The numerator is a variance with no end, and the denominator's own interval holds 0.</summary>
    [Fact]
    public void AnEndlessNumeratorDoesNotHideTheDenominatorsPole()
    {
        Likelihood ratio = Drawn.Problem("samples-any", 22000095).Fit().With(Adjusted());

        ratio.Test(-35).PValue.Should().BeGreaterThan(0.05);
        ratio.ConfidenceInterval().Contains(-35).Should().BeTrue();
    }

    /// <summary>The denominator has three rows, and can reach 0 from far away.</summary>
    [Fact]
    public void ASetThatRestsOnAnEndlessDenominatorIsRefused() =>
        Drawn
            .Problem("samples-means", 21009015)
            .Fit()
            .With(Adjusted())
            .Invoking(ratio => ratio.ConfidenceInterval())
            .Should()
            .Throw<NotSupportedException>()
            .WithMessage("*no end*");

    /// <summary>The region holds 0/0, which only another way of sharing the level reaches.</summary>
    [Fact]
    public void ASetHoldsTheValuesThatItsTestAccepts()
    {
        Likelihood ratio = Drawn.Problem("samples-any", 23000979).Fit().With(Adjusted());

        ratio.Test(9).PValue.Should().BeGreaterThan(0.01);
        ratio.ConfidenceInterval(0.99).Contains(9).Should().BeTrue();
    }
}
