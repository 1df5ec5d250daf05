namespace EmpiricalLikelihood.Tests.Models;

public class QuantileFunctionTests
{
    private static readonly Likelihood First = Likelihood.ForQuantile([3, 5, 4, 6, 2, 7, 5.5, 4.5, 6.2, 3.3, 1, 8], 0.5),
        Second = Likelihood.ForQuantile([3.1, 5.2, 4.4, 6.1, 2.5, 7.3, 5.7, 4.9, 6.6, 3.8, 1.2, 8.5], 0.5),
        Both = Likelihood.ForIndependentSamples(First, Second);

    [Fact]
    public void FunctionsOfQuantilesCanBeJoinedOnTheWayToOneQuantity()
    {
        Likelihood logs = Likelihood.ForIndependentSamples(
            First.Profile(q => Math.Log(q[0])),
            Second.Profile(q => Math.Log(q[0]))
        );
        ConfidenceInterval ratio = Both.Profile(q => q[1] / q[0]).ConfidenceInterval(),
            difference = logs.Profile(l => l[1] - l[0]).ConfidenceInterval();

        difference.Lower.ShouldBeNear(Math.Log(ratio.Lower), 1e-12);
        difference.Upper.ShouldBeNear(Math.Log(ratio.Upper), 1e-12);
        logs.Invoking(each => each.Test(1, 1)).Should().Throw<NotSupportedException>().WithMessage("*no joint test*");
    }
}
