namespace EmpiricalLikelihood.Tests.Inference;

public class ProgressTests
{
    [Theory]
    [MemberData(nameof(LongCalls.Cases), MemberType = typeof(LongCalls))]
    public void EachCallReportsOneRisingShareAndKeepsItsAnswer(string name, bool isSimulated)
    {
        var progress = new Recorder();
        Likelihood plain = LongCalls.Create(name, isSimulated),
            watched = plain.With(progress);
        string expected = LongCalls.Ask(name, plain);

        LongCalls.Ask(name, watched).Should().Be(expected);
        ShouldRiseToOne(progress, leastReports: isSimulated ? 10 : 1);

        progress.Clear();
        LongCalls.Ask(name, watched).Should().Be(expected);
        ShouldRiseToOne(progress, leastReports: 1);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void RowsOnSeveralThreadsAddUpToOneShare(bool isSimulated)
    {
        Random random = Draw.Source(2);
        var data = Dataset.FromColumns([
            .. "y a b c".Split().Select(name => (name, (System.Collections.IEnumerable)Draw.Vector(1500, random.Gaussian))),
        ]);
        var progress = new Recorder();
        Likelihood
            .ForLinearRegression(data, "y ~ .")
            .With(progress)
            .With(new SolverOptions(maxDegreeOfParallelism: 4))
            .With(isSimulated ? Calibration.Bootstrap(19) : Calibration.ChiSquare())
            .TestTerms();
        ShouldRiseToOne(progress, leastReports: isSimulated ? 30 : 3);
    }

    [Fact]
    public void AnOutlineReportsItsPoints()
    {
        var progress = new Recorder();
        ConfidenceRegion region = LongCalls.Means().With(progress).Profile(0, 1).ConfidenceRegion();
        progress.Clear();
        region.Outline(20);
        ShouldRiseToOne(progress, leastReports: 20);
    }

    [Fact]
    public void ACalibrationsOwnListenerStillHearsEachSimulation()
    {
        var (call, simulations) = (new Recorder(), new Recorder());
        LongCalls.Means().With(call).With(Calibration.Automatic(39, progress: simulations)).Summary();
        ShouldRiseToOne(call, leastReports: 30);
        simulations.Count(share => share == 1).Should().Be(3);
    }

    [Fact]
    public void TheListenerPassesToWhatIsMadeFromTheLikelihood()
    {
        var progress = new Recorder();
        Likelihood clustered = LongCalls.Mean().With(progress).ClusteredBy(Enumerable.Range(0, 60).Select(i => i / 2));
        Likelihood.ForIndependentSamples(LongCalls.Mean(), clustered).With(CancellationToken.None).Profile(1).Test(0);
        progress.Should().Equal(1);
    }

    [Fact]
    public void ANullListenerIsRefused() =>
        Assert.Throws<ArgumentNullException>("progress", () => LongCalls.Mean().With((IProgress<double>)null));

    private static void ShouldRiseToOne(Recorder progress, int leastReports)
    {
        progress
            .Should()
            .BeInAscendingOrder()
            .And.OnlyHaveUniqueItems()
            .And.EndWith(1)
            .And.HaveCountGreaterThanOrEqualTo(leastReports);
        progress[0].Should().BePositive();
    }
}
