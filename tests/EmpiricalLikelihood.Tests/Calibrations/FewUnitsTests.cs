using MathNet.Numerics.Distributions;

namespace EmpiricalLikelihood.Tests.Calibrations;

/// <summary>Results that rest on few units say so, and automatic calibration allows for them.</summary>
public class FewUnitsTests
{
    private const string Few = "The result rests on very few*";
    private static readonly double[] Y = [.. Enumerable.Range(0, 400).Select(Examples.Noise)];

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(5)]
    public void ARareLevelRestsOnItsPartialLeverages(int size)
    {
        double[] dummy = [.. Enumerable.Range(0, 60 + size).Select(i => i < size ? 1.0 : 0)],
            y = Y[..dummy.Length];
        var fit = Likelihood.ForLinearRegression(dummy, y);

        fit.Profile(1)
            .Model.FewestUnits.ShouldBeNear(Math.Pow(1.0 / size + 1.0 / 60, 2) / (Math.Pow(size, -3) + Math.Pow(60, -3)), 1e-9);
        fit.Profile(0).Test(0).Remarks.Should().BeEmpty();
        fit.Summary().ToString().Should().Match($"*{Few}Calibration.Automatic(). This concerns x.");
        fit.Profile(b => Math.Exp(b[1])).ConfidenceInterval().Remarks.Should().ContainMatch(Few);
        Likelihood.ForMeanDifference(y[..size], y[size..]).Test(0).Remarks.Should().ContainMatch("*Automatic*");
    }

    [Fact]
    public void AGroupWhoseTwoValuesHappenToAgreeIsStillFew() =>
        Likelihood
            .ForGroupMeans([1, 1.1, .. Y[..60]], Enumerable.Range(0, 62).Select(i => i < 2))
            .TestEquality()
            .Remarks.Should()
            .ContainMatch(Few);

    [Fact]
    public void TwoBuyersAreFewAndAutomaticCalibrationWidensTheirInterval()
    {
        Likelihood spend = Likelihood
            .ForMean(Enumerable.Range(0, 400).Select(i => i < 2 ? [20.0 + 2 * i, 1] : new double[2]))
            .Profile(m => m[0] / m[1]);
        ConfidenceInterval plain = spend.ConfidenceInterval(),
            careful = spend.With(Calibration.Automatic(99)).ConfidenceInterval();

        plain.ShouldBeNear(20.07, 21.93, 0.005);
        plain.Remarks.Should().ContainSingle().Which.Should().Match(Few);
        careful.Upper.Should().BeGreaterThan(24);
        careful.Remarks.Should().ContainMatch(Few + "Student*");
        spend.With(Calibration.Automatic(99)).Test(careful.Upper).PValue.ShouldBeNear(0.05, 1e-5);
    }

    [Fact]
    public void ClustersBlocksAndWeightsAreCountedToo()
    {
        Likelihood
            .ForLinearRegression(Y[..300].Select((_, i) => i < 20 ? 1.0 : 0), Y[..300])
            .ClusteredBy(Enumerable.Range(0, 300).Select(i => i / 10))
            .Profile(1)
            .Test(0)
            .Remarks.Should()
            .ContainMatch(Few + "clusters*");
        Likelihood
            .ForLinearRegression(Y.Select((_, i) => i is >= 100 and < 104 ? 1.0 : 0), Y)
            .InBlocks(4)
            .Profile(1)
            .Test(0)
            .Remarks.Should()
            .ContainMatch(Few + "blocks*");
        Likelihood.ForMean(Y).WeightedBy(Y.Select((_, i) => i < 3 ? 1000.0 : 1)).Test(0).Remarks.Should().ContainMatch(Few);
    }

    [Fact]
    public void NoEventsHaveARemarkAndUnderAutomaticCalibrationTheExactBound()
    {
        var none = Likelihood.ForProportion(0, 25);

        none.ConfidenceInterval().Remarks.Should().ContainMatch("*no successes or no failures*Automatic*");
        none.With(Calibration.Automatic()).ConfidenceInterval().Upper.Should().BeInRange(0.113, 0.137);
        foreach (Alternative side in new[] { Alternative.TwoSided, Alternative.Less })
        {
            none.With(Calibration.Automatic())
                .With(LikelihoodMethod.Original())
                .With(side)
                .ConfidenceInterval()
                .Upper.ShouldBeNear(1 - Math.Pow(0.05, 1.0 / 25), 1e-9);
        }
    }

    [Fact]
    public void AProportionOf25CoversNineTenthsAtEveryTrueValue()
    {
        ConfidenceInterval[] intervals =
        [
            .. Enumerable
                .Range(0, 26)
                .Select(x => Likelihood.ForProportion(x, 25).With(Calibration.Automatic()).ConfidenceInterval()),
        ];

        // Coverage is least just beyond an end.
        foreach (
            double p in intervals.SelectMany(one => new[] { one.Lower - 1e-9, one.Upper + 1e-9 }).Where(p => p is > 0 and < 1)
        )
        {
            intervals.Select((one, x) => one.Contains(p) ? Binomial.PMF(p, 25, x) : 0).Sum().Should().BeGreaterThan(0.9);
        }
    }

    [Fact]
    public void ALargeSampleIsNotSimulatedUnlessItsVarianceRestsOnFewRows()
    {
        double[] values = Draw.Vector(5000, Draw.Source(3).Skewed);
        var mean = Likelihood.ForMean(values);
        ConfidenceInterval skipped = mean.With(Calibration.Automatic()).ConfidenceInterval();

        skipped.ShouldBeNear(mean.ConfidenceInterval(), 0);
        skipped.Remarks.Should().ContainSingle().Which.Should().Contain("did not simulate");
        Likelihood groups = Likelihood.ForGroupMeans(
            [.. values, .. values.Reverse().Select(Math.Sqrt)],
            Enumerable.Range(0, 10_000).Select(i => i % 3)
        );
        groups
            .With(Calibration.Automatic())
            .Compare(Comparisons.AllPairs())
            .Rows[1]
            .Interval.ShouldBeNear(groups.Compare(Comparisons.AllPairs()).Rows[1].Interval, 0);

        foreach (
            Likelihood hard in new[]
            {
                Likelihood.ForMean([.. values, 300, 200]),
                mean.With(LikelihoodMethod.Penalized(1)),
                mean.With(Alternative.Less),
            }
        )
        {
            hard.With(Calibration.Automatic(19)).Test(1).Calibration.Should().Be("automatic, 19 replicates");
        }
    }
}
