using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Tests.Numerics;

public class ScratchBufferTests
{
    [Fact]
    public void ASmallProblemDoesNotDependOnABufferThatTheCollectorMayTake()
    {
        var buffer = new ScratchBuffer();
        double[] small = buffer.Take(100),
            large = buffer.Take(100_000);
        buffer.Release().Should().BeTrue();

        buffer.Take(100).Should().BeSameAs(small);
        buffer.Release().Should().BeFalse();
        buffer.Take(90_000).Should().BeSameAs(large);
    }
}
