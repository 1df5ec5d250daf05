using EmpiricalLikelihood.Tests.Data;
using static EmpiricalLikelihood.LikelihoodMethod;

namespace EmpiricalLikelihood.Tests.Models;

public class ClusterTests
{
    /// <summary>Twenty clusters of unequal sizes, not in order.</summary>
    private static readonly int[] Labels = [.. Enumerable.Range(0, 60).Select(i => i < 20 ? i : i * i % 17)];

    private static readonly double[] Y = Examples.Y(Examples.Rows);

    public static TheoryData<string> Names => [.. Examples.All.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void UnitsOfOneRowGiveTheReleasedResults(string name)
    {
        Likelihood rows = Examples.Named(name).With(Calibration.Automatic(19));
        int count = name == "Mean difference" ? 120 : 60;
        rows.ClusteredBy(Enumerable.Range(0, count)).Edge().Should().Equal(rows.Edge());
        rows.InBlocks(1).Edge().Should().Equal(rows.Edge());
    }

    /// <summary>Large clusters of a linear regression keep only their sums, which a caller's equations never do.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ARegressionInLargeClustersIsItsEquationsInThem(bool isWeighted)
    {
        double[][] rows = Draw.Rows(300, 2, Draw.Source(1).Gaussian);
        int[] labels = [.. rows.Select((_, i) => i * i % 41)];
        double[] weights = isWeighted ? [.. rows.Select((_, i) => (double)(i % 3))] : null;
        Likelihood regression = Likelihood
                .ForLinearRegression(rows.Select(r => r[0]), rows.Select(r => r[1]), weights: weights)
                .ClusteredBy(labels),
            equations = Likelihood
                .ForEquations(
                    rows,
                    (r, t) => [r[1] - t[0] - t[1] * r[0], (r[1] - t[0] - t[1] * r[0]) * r[0]],
                    [0, 0],
                    weights: weights
                )
                .ClusteredBy(labels);

        regression.Profile(1).ConfidenceInterval().ShouldBeNear(equations.Profile(1).ConfidenceInterval(), 1e-8);
        regression.Evaluate(0.05, 0.05).Multiplier.ShouldBeNear(equations.Evaluate(0.05, 0.05).Multiplier, 1e-7);
    }

    /// <summary>A cluster of two copies of a row has twice its values, which changes no statistic.</summary>
    [Theory]
    [MemberData(nameof(Names))]
    public void ClustersOfCopiesAreTheRowsThemselves(string name)
    {
        Likelihood rows = Examples.Named(name).With(Original()),
            copies = Examples.All[name]([.. Examples.Rows, .. Examples.Rows], null).With(Original());
        int samples = name == "Mean difference" ? 2 : 1;
        Likelihood clustered = copies.ClusteredBy(Enumerable.Range(0, 120 * samples).Select(i => (i / 120, i % 60)));
        clustered.Edge().ShouldBeNear(rows.Edge(), 1e-7);
        if (samples == 1)
            clustered.With(Adjusted()).Edge().ShouldBeNear(rows.With(Adjusted()).Edge(), 1e-7);
        clustered.With(Calibration.Bootstrap(39)).Edge(0.8).ShouldBeNear(rows.With(Calibration.Bootstrap(39)).Edge(0.8), 1e-6);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void WeightsRepeatARowWithinItsCluster(string name)
    {
        int[] drawn = [.. Enumerable.Range(0, 60).SelectMany(i => Enumerable.Repeat(i, i % 3))];
        int copies = name == "Mean difference" ? 2 : 1;
        Likelihood weighted = Examples
                .All[name](Examples.Rows, [.. Enumerable.Range(0, 60).Select(i => (double)(i % 3))])
                .ClusteredBy(Enumerable.Repeat(Labels, copies).SelectMany(all => all)),
            repeated = Examples
                .All[name]([.. drawn.Select(i => Examples.Rows[i])], null)
                .ClusteredBy(Enumerable.Repeat(drawn, copies).SelectMany(all => all).Select(i => Labels[i]));
        weighted.Edge().ShouldBeNear(repeated.Edge(), 1e-7);
    }

    [Fact]
    public void AClusteredMeanIsTheRatioOfSumsToSizes()
    {
        Likelihood ratio = Likelihood
                .ForMean(
                    Y.Zip(Labels).GroupBy(row => row.Second).Select(rows => new[] { rows.Sum(row => row.First), rows.Count() })
                )
                .With(Original())
                .Profile(m => m[0] / m[1]),
            mean = Likelihood.ForMean(Y).With(Original()).ClusteredBy(Labels);
        mean.ConfidenceInterval().ShouldBeNear(ratio.ConfidenceInterval(), 1e-9);
        (mean.EffectiveSampleSize, mean.Test(3).Sampling).Should().Be((20, "20 clusters"));
        mean.ConfidenceInterval().ToString().Should().EndWith("(OEL, chi-square, 20 clusters)");
    }

    [Fact]
    public void AQuantilesStatisticIsThatOfItsSummedIndicators()
    {
        Likelihood quantile = Likelihood.ForQuantile(Y, 0.7).ClusteredBy(Labels).With(Original());
        foreach (double theta in new[] { 2.5, 3.1, 3.9, 4.2 })
        {
            IEnumerable<double> sums = Y.Zip(Labels)
                .GroupBy(row => row.Second)
                .Select(rows => rows.Sum(row => (row.First < theta ? 1 : 0) - 0.7));
            quantile.Statistic(theta).ShouldBeNear(Likelihood.ForMean(sums).With(Original()).Statistic(0), 1e-10);
        }
        FunctionTests.ShouldAgreeWithItsTest(quantile.With(Extended()).With(Calibration.Automatic(99)));
    }

    [Fact]
    public void ABlockDesignComparesWithinItsClusters()
    {
        double[][] plots = [.. Examples.Rows[..15].Select(row => row.Select(value => value + 10 * row[0]).ToArray())];
        Likelihood design = Likelihood
                .ForGroupMeans(plots.SelectMany(row => row), Enumerable.Range(0, 45).Select(i => i % 3))
                .ClusteredBy(Enumerable.Range(0, 45).Select(i => i / 3)),
            paired = Likelihood.ForMean(plots);
        design.TestEquality().Statistic.ShouldBeNear(paired.TestEquality().Statistic, 1e-7);
        foreach (
            var (row, expected) in design.Compare(Comparisons.AllPairs()).Rows.Zip(paired.Compare(Comparisons.AllPairs()).Rows)
        )
        {
            row.Interval.ShouldBeNear(expected.Interval, 0.003);
        }
    }

    [Fact]
    public void ClustersWithinGroupsLeaveThemIndependent()
    {
        Likelihood Arm(int arm) =>
            Likelihood.ForMean(Y.Where((_, i) => Labels[i] % 2 == arm)).ClusteredBy(Labels.Where(label => label % 2 == arm));
        ConfidenceInterval expected = Likelihood
            .ForIndependentSamples(Arm(0), Arm(1))
            .Profile(m => m[1] / m[0])
            .ConfidenceInterval();
        Likelihood
            .ForGroupMeans(Y, Labels.Select(label => label % 2))
            .Profile(m => m[1] / m[0])
            .ClusteredBy(Labels)
            .ConfidenceInterval()
            .ShouldBeNear(expected, 1e-12);
        expected.Sampling.Should().Be("10 clusters and 10 clusters");
    }

    [Fact]
    public void BadClustersAreRefusedOrRemarkedOn()
    {
        Likelihood fit = Examples.Named("Linear regression");
        BadInputTests.Refused("clusters", "clusters has 59 labels, but the likelihood has 60 rows*", () =>
            fit.ClusteredBy(Labels[1..])
        );
        BadInputTests.Refused("clusters", "clusters is null at row 7*", () =>
            fit.ClusteredBy(Labels.Select((label, i) => i == 7 ? null : (int?)label))
        );
        BadInputTests.Refused("clusters", "*3 clusters*4 are needed for 3 equations*", () =>
            fit.ClusteredBy(Labels.Select(label => label % 3))
        );
        fit.ClusteredBy(Labels)
            .Profile(1)
            .Invoking(l => l.InBlocks())
            .Should()
            .Throw<NotSupportedException>()
            .WithMessage("*already*");
        Likelihood
            .ForIndependentSamples(fit, fit)
            .Invoking(l => l.ClusteredBy([.. Labels, .. Labels]))
            .Should()
            .Throw<NotSupportedException>()
            .WithMessage("*more than one sample*");
        Likelihood
            .ForMean(Y)
            .ClusteredBy(Enumerable.Range(0, 60).Select(i => Math.Min(i, 15)))
            .Test(3)
            .Remarks.Should()
            .ContainMatch("One cluster holds 75%*");
    }

    [Fact]
    public void ADominantClusterIsNoticedInStrataToo() =>
        Likelihood
            .ForMean(Y)
            .StratifiedBy(Enumerable.Range(0, 60).Select(i => i < 8))
            .ClusteredBy(Enumerable.Range(0, 60).Select(i => Math.Min(i, 15)))
            .Test(3)
            .Remarks.Should()
            .ContainMatch("One cluster holds 75%*");

    [Fact]
    public void TheLabelsTypeChangesNoBit()
    {
        Likelihood mean = Likelihood.ForMean(Y).With(Calibration.Automatic(39));
        double[] expected = mean.ClusteredBy(Labels.Select(label => $"{label}")).Edge();
        mean.ClusteredBy(Array.ConvertAll(Labels, label => 5 - label)).Edge().Should().Equal(expected);
        mean.ClusteredBy(Array.ConvertAll(Labels, label => (label - 10) * 200_000_000)).Edge().Should().Equal(expected);
    }

    [Fact]
    public void WhatRestsOnOneClusterHasNoInterval()
    {
        double[][] x = [.. Examples.Rows.Select((row, i) => new[] { row[0], Labels[i] == 4 ? 1 : 0 })];
        IReadOnlyList<ConfidenceInterval> sets = Likelihood.ForLinearRegression(x, Y).ClusteredBy(Labels).ConfidenceIntervals();
        sets.Select(set => double.IsFinite(set.Upper)).Should().Equal(true, true, false);
        sets[2].Remarks.Should().ContainMatch("*clusters that the model fits exactly (counted from 0: 4)*");

        Likelihood groups = Likelihood
            .ForGroupMeans(Y, Y.Select((_, i) => i is 0 or 1 ? 0 : 1))
            .ClusteredBy(Y.Select((_, i) => i / 4));
        groups.ConfidenceIntervals().Select(set => double.IsFinite(set.Upper)).Should().Equal(false, true);

        Likelihood impulse = Likelihood
            .ForLinearRegression(Examples.Rows.Select((row, i) => new[] { row[0], i == 9 ? 1 : 0 }), Y)
            .InBlocks(4);
        impulse.ConfidenceIntervals().Select(set => double.IsFinite(set.Upper)).Should().Equal(true, true, false);
    }

    [Fact]
    public void AConstantGroupInABlockDesignIsRemarkedOn()
    {
        Likelihood design = Likelihood
            .ForGroupMeans(Y.Select((y, i) => i % 3 == 0 ? 2 : y), Y.Select((_, i) => i % 3))
            .ClusteredBy(Y.Select((_, i) => i / 3));
        SummaryRow row = design
            .Compare(
                Comparisons.Of([
                    [-1, 1, 0],
                ])
            )
            .Rows[0];
        row.Interval.ShouldBeNear(
            Likelihood.ForMean(Y.Where((_, i) => i % 3 == 1).Select(y => y - 2)).ConfidenceInterval(),
            1e-3
        );
        row.Interval.Remarks.Should().ContainMatch("All the values of a group are the same*");
    }

    [Fact]
    public void AQuantilesOnlyComparisonIsItsOwnInterval()
    {
        Likelihood median = Likelihood.ForQuantile(Y, 0.5).ClusteredBy(Labels).With(Calibration.Bootstrap(99));
        median
            .Compare(
                Comparisons.Of([
                    [1],
                ]),
                0.8
            )
            .Rows[0]
            .Interval.ShouldBeNear(median.ConfidenceInterval(0.8), 1e-9);
    }

    [Fact]
    public void LabelsThatWouldUndoTheClustersAreRefused()
    {
        BadInputTests.Refused("clusters", "*arrays*", () =>
            Likelihood.ForMean(Y).ClusteredBy(Labels.Select(label => new[] { label }))
        );
        BadInputTests.Refused("clusters", "*pass its Labels*", () => Likelihood.ForMean(Y).ClusteredBy("Patient"));
        Examples.Named("Extra equations").ClusteredBy(Labels).OveridentificationTest().Sampling.Should().Be("20 clusters");
    }

    [Fact]
    public void AnArrayOfNumbersIsCodedAsAnyOtherSequenceIs()
    {
        int[] extreme = [int.MinValue, int.MinValue, 0, int.MaxValue];
        foreach (
            int[] numbers in new[]
            {
                Labels,
                [.. Labels.Order()],
                [7],
                [5, 5, 5],
                [3, 3, 2],
                extreme,
                [.. Enumerable.Reverse(extreme)],
            }
        )
        {
            EmpiricalLikelihood.Data.Labels quick = EmpiricalLikelihood.Data.Labels.Of(numbers),
                hashed = EmpiricalLikelihood.Data.Labels.Read(numbers.Cast<object>().ToList(), "labels", numbers.Length, "rows");
            quick.Codes.Should().Equal(hashed.Codes);
            quick.Sizes().Should().Equal(hashed.Sizes());
            quick.Codes.Select(quick.Value).Should().Equal(numbers.Cast<object>());
        }
    }

    [Theory]
    [InlineData("001122334455")]
    [InlineData("001122333355")]
    public void AGroupWhoseClustersHaveOneMeanIsAConstantGroup(string clusters)
    {
        double[] values = [1, 1, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1];
        Likelihood means = Likelihood.ForGroupMeans(values, "AAAAAABBBBBB").ClusteredBy(clusters);
        ConfidenceInterval own = Likelihood.ForMean(values[..6]).ClusteredBy(clusters[..6]).ConfidenceInterval(),
            difference = means
                .Profile([
                    [1.0, -1],
                ])
                .ConfidenceInterval();

        means.Profile(0).ConfidenceInterval().ShouldBeNear(own, 0);
        difference.ShouldBeNear(own.Lower - 0.5, own.Upper - 0.5, 1e-9);
        difference.Remarks.Should().ContainMatch("*group B, averaged within its clusters, are the same*");
    }

    [Fact]
    public void ManySamplesAlikeAreDescribedOnce() =>
        Likelihood
            .ForGroupMeans(Y, Y.Select((_, i) => i % 3))
            .ClusteredBy(Y.Select((_, i) => i % 12))
            .TestEquality()
            .Sampling.Should()
            .Be("4 clusters in each of 3 samples");

    [Fact]
    public void AResampleWithNoJointTestCountsAsSingular()
    {
        double[] events = [0, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 1, 1, 0, 1, 0, 0];
        Likelihood means = Likelihood.ForGroupMeans(events, events.Select((_, i) => i % 3)).ClusteredBy("000111222333444500");
        means.With(Calibration.Automatic(49)).TestEquality().Remarks.Should().ContainMatch("*resamples were singular*");
    }
}
