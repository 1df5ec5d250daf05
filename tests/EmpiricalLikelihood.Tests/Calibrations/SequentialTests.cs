namespace EmpiricalLikelihood.Tests.Calibrations;

public class SequentialTests
{
    private static readonly double[] Y = Examples.Y(Examples.Rows);
    private static readonly Likelihood Arms = Likelihood.ForIndependentSamples(
        Y.Chunk(20).Select(arm => Likelihood.ForMean(arm)).ToArray()
    );

    [Fact]
    public void ThePValueIsTheMixtureBoundaryOverAllTheSamples()
    {
        const double T = 8.212 * 60 / 200;
        HypothesisTest test = Arms.With(Calibration.Sequential(200)).Test(1, 1, 2);
        test.PValue.ShouldBeNear(Math.Pow(1 + T, 1.5) * Math.Exp(-test.Statistic * T / (2 * (1 + T))), 1e-12);
        Arms.With(Calibration.Sequential(200)).Test([.. Arms.Estimate]).PValue.Should().Be(1);
    }

    [Fact]
    public void AtThePlannedSizeAnIntervalIsOverHalfAsWideAgain() =>
        Math.Sqrt(Likelihood.ForMean(Y).With(Calibration.Sequential(60)).ConfidenceRegion().CriticalValue / 3.8415)
            .Should()
            .BeApproximately(1.55, 0.005);

    [Fact]
    public void OneSideAndComparisonsAgreeWithTheirTests()
    {
        Likelihood mean = Likelihood.ForMean(Y).With(Calibration.Sequential(100)),
            greater = mean.With(Alternative.Greater);
        double lower = greater.ConfidenceInterval().Lower;
        greater.Test(lower).PValue.ShouldBeNear(0.05, 1e-7);
        mean.Test(lower).PValue.ShouldBeNear(0.1, 1e-7);
        greater.Test(mean.Estimate[0] + 1).PValue.Should().Be(1);

        Likelihood arms = Arms.With(Calibration.Sequential(100));
        double end = arms.Compare(Comparisons.AllPairs()).Rows[0].Interval.Upper;
        arms.WithNull(end).Compare(Comparisons.AllPairs()).Rows[0].Test.PValue.ShouldBeNear(0.05, 1e-6);
        end.Should().BeGreaterThan(Arms.Compare(Comparisons.AllPairs()).Rows[0].Interval.Upper);
    }
}
