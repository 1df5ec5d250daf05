using EmpiricalLikelihood.Tests.Data;
using static EmpiricalLikelihood.LikelihoodMethod;

namespace EmpiricalLikelihood.Tests.Models;

public class IndependentSampleTests
{
    private static readonly double[] Few = Draw.Vector(7, Draw.Source(1).Skewed),
        Many = Draw.Vector(40, Draw.Source(2).Skewed);

    private static readonly Likelihood Means = Likelihood.ForIndependentSamples(
        Likelihood.ForMean(Few),
        Likelihood.ForMean(Many)
    );

    [Theory]
    [InlineData("Mean, profile")]
    [InlineData("Quantile")]
    [InlineData("Linear regression, profile")]
    [InlineData("Extra equations")]
    [InlineData("Mean difference")]
    [InlineData("Variance")]
    [InlineData("Correlation")]
    public void OneSampleOfSeveralKeepsItsOwnInterval(string name)
    {
        Likelihood own = Examples.Named(name),
            other = Likelihood.ForMean(Few),
            both = Likelihood.ForIndependentSamples(other, own);
        both.ConfidenceIntervals()[1].ShouldBeNear(own.ConfidenceInterval(), 0);
        both.Profile(theta => theta[1]).EffectiveSampleSize.Should().Be(own.EffectiveSampleSize);

        double[] point = [other.Edge(0.5)[0], own.Edge(0.5)[0]];
        both.With(Original())
            .Statistic(point)
            .ShouldBeNear(other.With(Original()).Statistic(point[0]) + own.With(Original()).Statistic(point[1]), 1e-12);
        FunctionTests.ShouldAgreeWithItsTest(both.Profile(theta => theta[1] / theta[0]));
    }

    [Fact]
    public void ASampleWithExtraEquationsCanStayAtItsEstimate()
    {
        Likelihood difference = Likelihood
            .ForIndependentSamples(Likelihood.ForMean(Few), Examples.Named("Extra equations"))
            .Profile(t => t[1] - t[0]);
        Evaluation atEstimate = difference.Evaluate(difference.Estimate[0]);

        atEstimate.Statistic.Should().Be(0);
        atEstimate.Weights.Sum().ShouldBeNear(1, 1e-9);
    }

    [Fact]
    public void ADifferenceOfMeansIsTheReleasedOneWithWelchsSize()
    {
        Likelihood difference = Means.Profile([
                [1.0, -1],
            ]),
            released = Likelihood.ForMeanDifference(Few, Many);
        foreach (double theta in new[] { -9, -1.5, -0.5, 0.01, 1, 2, 9 })
            difference.With(Original()).Statistic(theta).ShouldBeNear(released.With(Original()).Statistic(theta), 1e-8);

        double[] parts =
        [
            .. new[] { Few, Many }.Select(x => x.Sum(value => Math.Pow(value - x.Average(), 2)) / (x.Length * x.Length)),
        ];
        double size = Math.Pow(parts.Sum(), 2) / (parts[0] * parts[0] / Few.Length + parts[1] * parts[1] / Many.Length);
        difference.EffectiveSampleSize.ShouldBeNear(size, 1e-12);
        Likelihood expanded = released.With(Extended(ExpansionFactor.Power(47 / (2 * size))));
        foreach (double theta in new[] { -1e6, -9, -0.5, 2, 300 })
            difference.Statistic(theta).ShouldBeNear(expanded.Statistic(theta), 1e-8);
    }

    [Fact]
    public void ADifferenceOfVectorsIsTheReleasedOne()
    {
        for (int seed = 0; seed < 15; seed++)
        {
            Random random = Draw.Source(seed);
            double[][] first = Draw.Rows(6 + seed, 2, random.Skewed),
                second = Draw.Rows(12, 2, random.Skewed);
            Likelihood difference = Likelihood
                    .ForIndependentSamples(Likelihood.ForMean(first), Likelihood.ForMean(second))
                    .Profile([
                        [1.0, 0, -1, 0],
                        [0.0, 1, 0, -1],
                    ]),
                released = Likelihood.ForMeanDifference(first, second),
                expanded = released.With(Extended(ExpansionFactor.Power((18 + seed) / (2 * difference.EffectiveSampleSize))));
            foreach (double factor in new[] { 0.01, 1, 2, 4, 30 })
            {
                double[] theta = released.Estimate.Toward(released.Edge(), factor);
                difference
                    .With(Original())
                    .Statistic(theta)
                    .ShouldBeNear(released.With(Original()).Statistic(theta), 1e-7, because: $"seed {seed}, {factor}");
                difference.Statistic(theta).ShouldBeNear(expanded.Statistic(theta), 1e-7, because: $"seed {seed}, {factor}");
            }
        }
    }

    [Fact]
    public void EqualityIsTheLeastSumAtACommonValue()
    {
        for (int seed = 0; seed < 40; seed++)
        {
            Random random = Draw.Source(seed);
            Likelihood[] groups =
            [
                .. Enumerable
                    .Range(0, 3 + seed % 4)
                    .Select(_ =>
                        (
                            seed % 2 == 0
                                ? Likelihood.ForMean(Draw.Vector(3 + random.Next(20), random.Skewed))
                                : Likelihood.ForProportion(random.Next(4), 10 + random.Next(50))
                        ).With(Original())
                    ),
            ];
            double expected = Least(
                common => groups.Sum(group => group.Statistic(common)),
                groups.Min(group => group.Estimate[0]),
                groups.Max(group => group.Estimate[0])
            );
            HypothesisTest test = Likelihood.ForIndependentSamples(groups).TestEquality();
            test.Statistic.ShouldBeNear(expected, 1e-7, 1e-10, $"seed {seed}");
            test.DegreesOfFreedom.Should().Be(groups.Length - 1);
        }
    }

    [Fact]
    public void GroupsThatDoNotOverlapHaveAFiniteExtendedStatistic()
    {
        var groups = Likelihood.ForGroupMeans([1, 2, 3, 11, 12, 14, 101, 102, 105], "aaabbbccc");
        groups.With(Original()).TestEquality().PValue.Should().Be(0);
        groups.TestEquality().Statistic.Should().BeInRange(100, 2000);
        groups.TestEquality().Hypothesis.Should().Be("a = b = c");
    }

    [Fact]
    public void AConstantGroupIsOrdinaryInput()
    {
        Likelihood groups = Likelihood.ForGroupMeans([0, 0, 0, 1, 2, 4, -1, 3, 2], "aaabbbccc").With(Original());
        ConfidenceInterval difference = groups
            .Profile([
                [1.0, -1, 0],
            ])
            .ConfidenceInterval();
        difference.ShouldBeNear(-3.605293, -1.282790, 1e-6);
        difference.Remarks.Should().ContainMatch("All the values of group a are the same*");
        groups.ConfidenceIntervals()[0].ShouldBeNear(0, 0, 0);
        groups.With(Calibration.Automatic(99)).Compare(Comparisons.AllPairs()).Rows.Should().HaveCount(3);

        Likelihood twice = Likelihood.ForGroupMeans([2, 2, 2, 2, 1, 2, 4, 1, 3, 7], "aabbcccddd").With(Original());
        twice.TestEquality().Statistic.ShouldBeNear(twice.Profile(2).Statistic(2) + twice.Profile(3).Statistic(2), 1e-8);
        foreach (LikelihoodMethod method in new[] { Original(), Extended() })
            Likelihood.ForGroupMeans([2, 0, 2, 0, 0, 2, 2], "aaabbcc").With(method).TestEquality().PValue.Should().Be(0);
    }

    [Theory]
    [InlineData(0, 20)]
    [InlineData(3, 20)]
    [InlineData(20, 20)]
    [InlineData(0, 1)]
    [InlineData(0, 1_000_000_000)]
    public void AProportionHasTheBinomialLikelihoodRatio(long successes, long trials)
    {
        var proportion = Likelihood.ForProportion(successes, trials);
        double Term(double count, double share) => count == 0 ? 0 : 2 * count * Math.Log(count / (trials * share));
        foreach (double p in new[] { 0.01, 0.3, 0.9 })
            proportion.With(Original()).Statistic(p).ShouldBeNear(Term(successes, p) + Term(trials - successes, 1 - p), 1e-10);
        FunctionTests.ShouldAgreeWithItsTest(proportion);
        proportion
            .With(Calibration.Automatic())
            .ConfidenceInterval()
            .Should()
            .Match<ConfidenceInterval>(set => set.Lower >= 0 && set.Upper <= 1 && set.Lower < set.Upper);
    }

    [Theory]
    [InlineData(0, 5)]
    [InlineData(5, 0)]
    [InlineData(1, 30)]
    [InlineData(12, 7)]
    [InlineData(0, 0)]
    public void TwoProportionsAreComparedWhateverTheirEvents(int first, int second)
    {
        Likelihood[] arms =
        [
            Likelihood.ForProportion(first, 40).With(Original()),
            Likelihood.ForProportion(second, 30).With(Original()),
        ];
        var both = Likelihood.ForIndependentSamples(arms);
        foreach (double shift in new[] { -0.2, 0.05, 0.3 })
        {
            double expected = Least(
                p => arms[0].Statistic(p) + arms[1].Statistic(p + shift),
                Math.Max(0, -shift),
                Math.Min(1, 1 - shift)
            );
            both.Profile(p => p[1] - p[0]).Statistic(shift).ShouldBeNear(expected, 1e-7);
        }

        Func<double[], double>[] functions =
        [
            p => p[1] - p[0],
            p => p[1] / p[0],
            p => Math.Log(p[1] / (1 - p[1]) * (1 - p[0]) / p[0]),
        ];
        foreach (Func<double[], double> function in functions.Take(first + second == 0 ? 1 : 3))
        {
            foreach (
                Likelihood each in new[] { both, both.With(Extended()), both.With(Extended()).With(Calibration.Automatic(99)) }
            )
            {
                FunctionTests.ShouldAgreeWithItsTest(each.Profile(function));
            }
        }
    }

    [Fact]
    public void TwoQuantilesRunOverThePairsOfOrderStatistics()
    {
        for (int seed = 0; seed < 30; seed += 4)
        {
            Random random = Draw.Source(seed);
            double[][] samples =
            [
                .. new[] { 8 + seed, 25 }.Select(n => Draw.Vector(n, () => Math.Round(1 + 10 * random.Skewed(), seed % 3))),
            ];
            Likelihood[] own = Array.ConvertAll(samples, values => Likelihood.ForQuantile(values, 0.7).With(Original()));
            var both = Likelihood.ForIndependentSamples(own);
            double critical = both.Profile(0).ConfidenceRegion().CriticalValue;
            double[][] pairs =
            [
                .. from x in samples[0]
                from y in samples[1]
                where own[0].Statistic(x) + own[1].Statistic(y) <= critical
                select new[] { x, y },
            ];
            foreach (Func<double[], double> function in new Func<double[], double>[] { q => q[1] - q[0], q => q[1] / q[0] })
            {
                both.Profile(function).ConfidenceInterval().ShouldBeNear(pairs.Min(function), pairs.Max(function), 1e-14);
                FunctionTests.ShouldAgreeWithItsTest(both.Profile(function));
                FunctionTests.ShouldAgreeWithItsTest(both.Profile(function).With(Extended()));
            }
        }
    }

    /// <summary>The adjusted 90th percentile has no upper end from a level of 1 or so, which makes the ratio infinite before its pole.</summary>
    [Fact]
    public void ARatioOfQuantilesPassesItsPoleAlthoughItsNumeratorHasNoEnd()
    {
        double[] first = [0.48, 0.94, 0.34, 1.55, -1.13, 2.1, -0.53, 1.04, 1.45, 2.07, 2.75, 1.03],
            second = [4, 0, 3, 0, 0, 0, 2, 3, 1, 3, 4, 0, 0, 0, 1, 3];
        Likelihood both = Likelihood
                .ForIndependentSamples(Likelihood.ForQuantile(first, 0.5), Likelihood.ForQuantile(second, 0.9))
                .With(Adjusted()),
            ratio = both.Profile(q => q[1] / q[0]);

        // Only a median just below 0 gives this ratio on the steps that are nearest the estimate.
        ratio.Statistic(-50).ShouldBeNear(both.Statistic(-0.08, 4), 1e-9);
        FunctionTests.ShouldAgreeWithItsTest(ratio);
    }

    [Fact]
    public void SamplesAreResampledApart() =>
        Means
            .Profile([
                [1.0, -1],
            ])
            .With(Original())
            .With(Calibration.Bootstrap(299))
            .ConfidenceInterval(0.8)
            .ShouldBeNear(
                Likelihood.ForMeanDifference(Few, Many).With(Original()).With(Calibration.Bootstrap(299)).ConfidenceInterval(0.8),
                1e-8
            );

    [Fact]
    public void BadSamplesAreRefused()
    {
        var mean = Likelihood.ForMean(Few);
        BadInputTests.Refused("samples", "*Sample 1*another method (OEL, not EEL)*", () =>
            Likelihood.ForIndependentSamples(mean, mean.With(Original()))
        );
        BadInputTests.Refused("samples", "*calibration or seed*", () =>
            Likelihood.ForIndependentSamples(mean.With(Calibration.Bootstrap()), mean.With(Calibration.Bootstrap(seed: 1)))
        );
        BadInputTests.Refused("samples", "samples is null at index 1*", () => Likelihood.ForIndependentSamples(mean, null));
        BadInputTests.Refused("groups", "groups has 2 labels, but values has 7 rows*", () => Likelihood.ForGroupMeans(Few, "ab"));
        BadInputTests.Refused("groups", "groups is null at row 1*", () => Likelihood.ForGroupMeans([1, 2], new[] { "a", null }));
        BadInputTests.Refused("groups", "*every label has only one value*", () => Likelihood.ForGroupMeans([1, 2, 3], "abc"));
        Assert.Throws<ArgumentOutOfRangeException>("successes", () => Likelihood.ForProportion(5, 4));
    }

    /// <summary>The least value of a convex function that may be infinite towards the ends: the best of a grid, ever finer.</summary>
    private static double Least(Func<double, double> function, double low, double high)
    {
        double[] grid = [.. Enumerable.Range(0, 201).Select(k => low + k * (high - low) / 200)];
        double best = grid.MinBy(function),
            step = grid[1] - grid[0];
        return step < 1e-9 ? function(best) : Least(function, Math.Max(low, best - step), Math.Min(high, best + step));
    }

    [Fact]
    public void OneAdjustedSampleMayTakeTheWholeLevel()
    {
        Likelihood oddsRatio = Likelihood
            .ForIndependentSamples(Likelihood.ForProportion(2, 40), Likelihood.ForProportion(2, 9))
            .Profile(p => p[1] / (1 - p[1]) / (p[0] / (1 - p[0])))
            .With(LikelihoodMethod.Adjusted());

        oddsRatio.ConfidenceInterval().Upper.Should().Be(double.PositiveInfinity);
        oddsRatio.Statistic(74).Should().BeLessThan(oddsRatio.Statistic(1e8));
    }

    /// <summary>A variance over a mean is negative only once the mean is, however long the direct way down is followed.</summary>
    [Fact]
    public void AValueBeyondAFarPoleCostsAtLeastThePole()
    {
        double[] y = Examples.Y(Examples.Rows);
        Likelihood ratio = Examples.Named("Independent samples, one function");
        double meanOfZero = Likelihood
            .ForMean(y)
            .With(LikelihoodMethod.Extended(ExpansionFactor.Power(0.5 * y.Length / ratio.EffectiveSampleSize, 1, 1)))
            .Statistic(0);
        ratio.Statistic(-0.33).Should().BeGreaterThan(meanOfZero);
    }

    [Fact]
    public void AnOddsRatioOfOppositeOutcomesIsTheSameInEitherOrder()
    {
        static double Odds(double p) => p / (1 - p);
        var both = Likelihood.ForIndependentSamples(Likelihood.ForProportion(10, 10), Likelihood.ForProportion(0, 10));
        Likelihood zero = both.Profile(p => Odds(p[1]) / Odds(p[0])),
            infinite = both.Profile(p => Odds(p[0]) / Odds(p[1]));

        zero.ConfidenceInterval().ShouldBeNear(0, 1 / infinite.ConfidenceInterval().Lower, 1e-8);
        foreach (double ratio in new[] { 1e-6, 1e-3, 0.02, 1 })
            zero.Statistic(ratio).ShouldBeNear(infinite.Statistic(1 / ratio), 1e-7);
    }

    [Fact]
    public void ABootstrapOfNoEventsFollowsTheAutomaticRule()
    {
        var both = Likelihood.ForIndependentSamples(Likelihood.ForProportion(15, 120), Likelihood.ForProportion(0, 118));
        foreach (Likelihood each in new[] { both.Profile(1), both.Profile(p => p[1] / p[0]) })
        {
            ConfidenceInterval interval = each.With(Calibration.Bootstrap(99)).ConfidenceInterval();
            interval.ShouldBeNear(each.With(Calibration.Automatic(99)).ConfidenceInterval(), 0);
            interval.Upper.Should().BeGreaterThan(0.01);
            interval.Remarks.Should().ContainMatch("*automatic rule stands in*");
        }
    }

    [Theory]
    [InlineData(1e100)]
    [InlineData(1e-100)]
    public void ADifferenceOfMediansScalesWithTheData(double unit)
    {
        Likelihood Difference(double scale) =>
            Likelihood.ForIndependentSamples(Median(1, scale), Median(2, scale)).Profile(medians => medians[1] - medians[0]);

        ConfidenceInterval expected = Difference(1).ConfidenceInterval();
        Difference(unit).ConfidenceInterval().ShouldBeNear(unit * expected.Lower, unit * expected.Upper, 1e-12);

        static Likelihood Median(int seed, double scale) =>
            Likelihood.ForQuantile(Array.ConvertAll(Draw.Vector(30, Draw.Source(seed).Skewed), x => scale * x), 0.5);
    }
}
