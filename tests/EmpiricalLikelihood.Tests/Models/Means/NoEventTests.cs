namespace EmpiricalLikelihood.Tests.Models;

public class NoEventTests
{
    /// <summary>The end is 1 − exp(−c/2n).</summary>
    [Theory]
    [InlineData(1, 0.8534999355139157)]
    [InlineData(25, 0.07395196905853658)]
    [InlineData(40, 0.0468835934051867)]
    [InlineData(1_000, 0.0019188859900392617)]
    [InlineData(1_000_000_000_000, 1.9207294103452172e-12)]
    public void TheIntervalWithNoSuccessesHasAllItsDigits(long trials, double upper) =>
        Likelihood
            .ForProportion(0, trials)
            .With(LikelihoodMethod.Original())
            .ConfidenceInterval()
            .Upper.ShouldBeNear(upper, 1e-12);
}
