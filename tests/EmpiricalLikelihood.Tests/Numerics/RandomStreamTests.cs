using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Tests.Numerics;

public class RandomStreamTests
{
    private readonly RandomStream random = new RandomStream().Restart(1, 2);

    [Fact]
    public void EmptyRangesGiveTheirLowerEndAndReversedOnesAreRefused()
    {
        new[] { random.Next(0), random.Next(1), random.Next(3, 3), random.Next(int.MinValue, int.MinValue) }
            .Should()
            .Equal(0, 0, 3, int.MinValue);
        random.NextInt64(0).Should().Be(0);
        Assert.Throws<ArgumentOutOfRangeException>("maxValue", () => random.Next(-1));
        Assert.Throws<ArgumentOutOfRangeException>("minValue", () => random.Next(4, 3));
        Assert.Throws<ArgumentNullException>("buffer", () => random.NextBytes(null));
    }

    [Theory]
    [InlineData(0, 10)]
    [InlineData(-3, 5)]
    [InlineData(0, int.MaxValue)]
    [InlineData(-2, int.MaxValue)]
    [InlineData(int.MinValue, int.MaxValue)]
    public void IntegersFillTheirRangeEvenly(int least, int end)
    {
        int[] values = [.. Enumerable.Range(0, 10_000).Select(_ => random.Next(least, end))];
        values.Should().OnlyContain(value => value >= least && value < end);
        values.Average(value => (value + 0.5 - least) / ((double)end - least)).ShouldBeNear(0.5, 0, 0.012);
    }

    [Fact]
    public void EveryMemberFollowsTheStreamAndAllocatesNothing()
    {
        var bytes = new byte[9];
        double first = UseEveryMember();
        long before = GC.GetAllocatedBytesForCurrentThread();
        double second = UseEveryMember();
        (GC.GetAllocatedBytesForCurrentThread() - before).Should().Be(0);
        second.Should().Be(first);

        double UseEveryMember()
        {
            random.Restart(1, 2).NextBytes(bytes);
            random.NextBytes(bytes.AsSpan(4));
            random.Shuffle(bytes);
            return random.NextDouble()
                + random.NextSingle()
                + random.Next()
                + random.Next(10)
                + random.Next(-5, 5)
                + random.NextInt64() % 1000
                + random.NextInt64(-7, 1L << 40)
                + BitConverter.ToInt32(bytes);
        }
    }

    [Fact]
    public void NoMoreWorkersStartThanThereAreProcessors()
    {
        int workers = 0;
        new ReplicateScheduler(Guard.Threads(int.MaxValue), null, default).Run(10_000, () =>
        {
            Interlocked.Increment(ref workers);
            return _ => { };
        });
        workers.Should().BeInRange(1, Environment.ProcessorCount);
        new SolverOptions(maxDegreeOfParallelism: int.MaxValue).Threads.Should().Be(Environment.ProcessorCount);
    }
}
