namespace EmpiricalLikelihood.Tests.Models;

/// <summary>Only the net10.0 build can ask a query for its count.</summary>
public class LongSequenceTests
{
    [Fact]
    public void ASequenceOfKnownLengthIsRefusedAtItsFirstValue()
    {
        int read = 0;
        FluentActions
            .Invoking(() => Likelihood.ForMean(Enumerable.Range(0, 300_000_000).Select(_ => (double)read++)))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*300000000 rows*limit*");
        read.Should().BeLessThan(10);
    }
}
