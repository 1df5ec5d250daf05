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

    private static Likelihood Fit(string kind, int seed) => Drawn.Problem(kind, seed).Fit().With(Adjusted());
}
