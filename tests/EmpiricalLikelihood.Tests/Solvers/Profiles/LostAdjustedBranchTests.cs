using MathNet.Numerics;
using static EmpiricalLikelihood.LikelihoodMethod;

namespace EmpiricalLikelihood.Tests.Solvers;

/// <summary>An adjusted profile whose minimum cannot be followed is an error, and never another minimum's number.</summary>
public class LostAdjustedBranchTests
{
    /// <summary>Beside a value of −9e6, no step towards 0 succeeds. The slope at the estimate is −6e-11, which is no summit.</summary>
    [Fact]
    public void ABranchLostAtTheEstimateDoesNotAcceptEveryValue() =>
        Fit("variance-huge", 20005262).Invoking(variance => variance.Test(0)).Should().Throw<NonConvergenceException>();

    /// <summary>The statistic is near 6 in a valley too thin to follow, and 20.9 on the plateau around it.</summary>
    [Fact]
    public void ThePlateauBesideALostValleyIsNoAnswer() =>
        Fit("variance-huge", 9055989).Invoking(variance => variance.Test(3.8e20)).Should().Throw<NonConvergenceException>();

    /// <summary>The minimum takes one row's mean to the end of its range at a statistic of 4.58, and the critical value is 9.21.</summary>
    [Fact]
    public void AnEdgeThatStopsOnlyTheNuisanceParametersIsNoBoundary() =>
        Fit("clusters-glm", 9056146)
            .Profile(0, 1)
            .ConfidenceRegion(0.99)
            .Invoking(region => region.BoundaryPoint(-0.1475, 0.5068))
            .Should()
            .Throw<NonConvergenceException>();

    /// <summary>The walk finds a minimum of 5.99 where the test finds none below 10.08.</summary>
    [Fact]
    public void ARegionsBoundaryIsHeldToItsTest() =>
        Fit("linear-leverage", 20004356)
            .Profile(0, 1)
            .ConfidenceRegion(0.95)
            .Invoking(region => region.BoundaryPoint(0.22361397916365053, -0.4916350445578389))
            .Should()
            .Throw<NonConvergenceException>();

    private static Likelihood Fit(string kind, int seed) => Drawn.Problem(kind, seed).Fit().With(Adjusted());
}
