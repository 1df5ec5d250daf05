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
}
