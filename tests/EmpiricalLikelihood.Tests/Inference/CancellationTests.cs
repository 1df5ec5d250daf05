namespace EmpiricalLikelihood.Tests.Inference;

public class CancellationTests
{
    private static readonly CancellationToken Cancelled = new(canceled: true);

    [Theory]
    [MemberData(nameof(LongCalls.Cases), MemberType = typeof(LongCalls))]
    public void ACancelledCallThrowsAndSpoilsNothing(string name, bool isSimulated)
    {
        Likelihood stopped = LongCalls.Create(name, isSimulated).With(Cancelled);
        Assert.Throws<OperationCanceledException>(() => LongCalls.Ask(name, stopped)).CancellationToken.Should().Be(Cancelled);
        LongCalls
            .Ask(name, stopped.With(CancellationToken.None))
            .Should()
            .Be(LongCalls.Ask(name, LongCalls.Create(name, isSimulated)));
    }

    [Theory]
    [InlineData("Test", true)]
    [InlineData("Test of a proportion", true)]
    [InlineData("Summary", false)]
    [InlineData("Summary", true)]
    [InlineData("Compare", false)]
    [InlineData("Compare", true)]
    [InlineData("TestTerms", false)]
    [InlineData("Predict", true)]
    [InlineData("CaseInfluence", false)]
    public void ACallThatIsUnderWayGetsNoFurther(string name, bool isSimulated)
    {
        using var source = new CancellationTokenSource();
        var progress = new Recorder(source.Cancel);
        Likelihood plain = LongCalls.Create(name, isSimulated).With(new SolverOptions(maxDegreeOfParallelism: 1));
        Assert.Throws<OperationCanceledException>(() => LongCalls.Ask(name, plain.With(source.Token).With(progress)));
        progress.Should().ContainSingle();
        LongCalls.Ask(name, plain).Should().Be(LongCalls.Ask(name, LongCalls.Create(name, isSimulated)));
    }

    [Fact]
    public void ARegionKeepsTheToken()
    {
        using var source = new CancellationTokenSource();
        ConfidenceRegion region = LongCalls.Means().With(source.Token).Profile(0, 1).ConfidenceRegion();
        source.Cancel();
        Assert.Throws<OperationCanceledException>(() => region.Outline());
        Assert.Throws<OperationCanceledException>(() => region.BoundaryPoint(1, 1));
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(100)]
    public void TheMultiplierSolversStopInsideAndOutsideTheHull(double theta)
    {
        foreach (var method in new[] { LikelihoodMethod.Extended(), LikelihoodMethod.Adjusted() })
        {
            Likelihood stopped = LongCalls.Means().With(method).With(Cancelled);
            Assert.Throws<OperationCanceledException>(() => stopped.StatisticAndGradient([theta, 0, 0], new double[3]));
        }
    }

    [Fact]
    public void TheTokenPassesToWhatIsMadeFromTheLikelihood()
    {
        Likelihood mean = LongCalls.Mean().With(Cancelled);
        Likelihood[] made =
        [
            mean.With(LikelihoodMethod.Original()).With(Calibration.F()).With(Alternative.Less),
            mean.With(new SolverOptions(1e-8)).With(new Recorder()),
            mean.WithNames("gain").Within([-1], [1]),
            mean.ClusteredBy(Enumerable.Range(0, 60).Select(i => i / 2)),
            mean.InBlocks(3),
            mean.Profile(m => Math.Exp(m[0])),
            Likelihood.ForIndependentSamples(LongCalls.Mean(), mean, mean).Profile(0),
        ];
        made.Should().AllSatisfy(likelihood => Assert.Throws<OperationCanceledException>(() => likelihood.Test(0.5)));
    }

    [Fact]
    public void SamplesWithTwoTokensAreRefused()
    {
        using var source = new CancellationTokenSource();
        Assert
            .Throws<ArgumentException>("samples", () =>
                Likelihood.ForIndependentSamples(LongCalls.Mean().With(source.Token), LongCalls.Mean().With(Cancelled))
            )
            .Message.Should()
            .Contain("different cancellation tokens");
    }

    [Fact]
    public void AStatisticStillAllocatesAndReportsNothing()
    {
        using var source = new CancellationTokenSource();
        var progress = new Recorder();
        Likelihood watched = LongCalls.Means().With(source.Token).With(progress);
        double[] theta = [0.1, 0, 0];
        Allocation.Of(() => watched.Statistic(theta)).Should().Be(0);
        progress.Should().BeEmpty();
    }
}
