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

    /// <summary>The least value of each is inside the region, where no corner shows it.</summary>
    [Fact]
    public void AFunctionThatTurnsWithinTheRegionIsRefused()
    {
        Likelihood[] turning =
        [
            Both.Profile(q => Math.Abs(q[1] - q[0])),
            Both.Profile(q => Math.Pow(q[1] - q[0], 2)),
            First.Profile(q => Math.Pow(q[0] - 4.2, 2)),
        ];
        foreach (Likelihood function in turning)
        {
            function
                .Invoking(each => each.ConfidenceInterval())
                .Should()
                .Throw<NotSupportedException>()
                .WithMessage("*monotone*");
            function.Invoking(each => each.Test(0)).Should().Throw<NotSupportedException>().WithMessage("*monotone*");
        }
    }

    [Fact]
    public void OneThatTurnsOnlyBeyondItIsNot() =>
        Both.Profile(q => Math.Pow(q[1] - q[0] + 10, 2))
            .ConfidenceInterval()
            .Lower.ShouldBeNear(Math.Pow(Both.Profile(q => q[1] - q[0]).ConfidenceInterval().Lower + 10, 2), 1e-12);
}
