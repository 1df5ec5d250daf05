using System.Text.Json.Nodes;
using static EmpiricalLikelihood.LikelihoodMethod;

namespace EmpiricalLikelihood.Tests.Models;

/// <summary>Sampling weights and strata, against reference values and identities.</summary>
public class DesignTests
{
    private static readonly JsonArray Cases = ReferenceFile.Read("designs.json");
    private static readonly double[][] Rows = Examples.Rows;
    private static readonly double[] Y = Examples.Y(Rows),
        Weights = [.. Rows.Select((_, i) => Math.Exp(Examples.Noise(i) / 2))];
    private static readonly int[] Strata = [.. Rows.Select((_, i) => i % 4)],
        Clusters = [.. Rows.Select((_, i) => i / 8)];

    public static TheoryData<int> References => [.. Enumerable.Range(0, Cases.Count)];

    public static TheoryData<string> Models => [.. Examples.All.Keys.Where(name => name != "Mean difference")];

    [Theory]
    [MemberData(nameof(References))]
    public void ADesignHasItsReferenceValues(int index)
    {
        JsonNode node = Cases[index];
        var (x, y) = (node["x"].As<double[][]>(), node["y"].As<double[]>());
        Likelihood fit = (
            (string)node["model"] switch
            {
                "mean" => Likelihood.ForMean(y),
                "linear" => Likelihood.ForLinearRegression(x, y),
                _ => Likelihood.ForEquations(
                    y.Zip(x, (top, bottom) => new[] { top, bottom[0] }),
                    (r, t) => [r[0] - t[0] * r[1]],
                    [1]
                ),
            }
        ).WeightedBy(node["weight"].As<double[]>());
        fit = node["stratum"] is null
            ? fit
            : fit.StratifiedBy(node["stratum"].As<double[]>(), node["populationSize"]?.As<double[]>());
        fit = node["cluster"] is null ? fit : fit.ClusteredBy(node["cluster"].As<double[]>());

        fit.EffectiveSampleSize.Should().Be((double)node["effectiveSize"]);
        foreach (var (j, expected) in node["intervals"].AsArray().Index())
        {
            fit.Estimate[j].ShouldBeNear((double)expected["estimate"], 1e-10);
            fit.StandardErrors()[j].ShouldBeNear((double)expected["standardError"], 1e-7);
            foreach (var (method, key) in new[] { (Original(), "original"), (Extended(), "extended") })
            {
                fit.With(method)
                    .Profile(j)
                    .ConfidenceInterval()
                    .ShouldBeNear((double)expected[key][0], (double)expected[key][1], 1e-6);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void TheScaleOfTheWeightsChangesNothing(string name)
    {
        Likelihood plain = Examples.Named(name);
        ShouldAgree(plain.WeightedBy(Weights.Select(_ => 0.37)), plain, 0);
        foreach (double scale in new[] { 1e-12, 1e12 })
            ShouldAgree(plain.WeightedBy(Weights.Select(weight => scale * weight)), plain.WeightedBy(Weights));
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void TheOrderOfTheCallsChangesNothing(string name)
    {
        Likelihood plain = Examples.Named(name),
            expected = plain.WeightedBy(Weights).StratifiedBy(Strata).ClusteredBy(Clusters).Profile(0);

        expected.ConfidenceInterval().Sampling.Should().Be("sampling weights, 4 strata, 32 clusters");
        expected.EffectiveSampleSize.Should().Be(28);
        ShouldAgree(plain.ClusteredBy(Clusters).Profile(0).StratifiedBy(Strata).WeightedBy(Weights), expected);
        ShouldAgree(plain.Profile(0).StratifiedBy(Strata).WeightedBy(Weights).ClusteredBy(Clusters.Zip(Strata)), expected);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void FrequenciesRepeatRowsUnderADesign(string name)
    {
        double[] frequencies = [.. Rows.Select((_, i) => (double)(i % 3))];
        int[] repeated = [.. Enumerable.Range(0, Rows.Length).SelectMany(i => Enumerable.Repeat(i, i % 3))];
        Likelihood counted = Examples.All[name](Rows, frequencies).WeightedBy(Weights).StratifiedBy(Strata),
            written = Examples.All[name](Take(Rows), null).WeightedBy(Take(Weights)).StratifiedBy(Take(Strata));

        ShouldAgree(counted, written);
        ShouldAgree(counted.ClusteredBy(Clusters), written.ClusteredBy(Take(Clusters)));

        T[] Take<T>(T[] values) => Array.ConvertAll(repeated, i => values[i]);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void ASubpopulationHasItsOwnOriginalLikelihoodButKeepsN(string name)
    {
        Likelihood inside = Examples.Named(name).WeightedBy(Weights.Select((weight, i) => i < 45 ? weight : 0));

        inside.EffectiveSampleSize.Should().Be(60);
        ShouldAgree(inside.With(Original()), Examples.All[name](Rows[..45], null).WeightedBy(Weights[..45]).With(Original()));
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void EveryCalibrationIsNearChiSquare(string name)
    {
        Likelihood fit = Examples
            .Named(name)
            .WeightedBy(Weights.Select((weight, i) => i % 7 == 0 ? 0 : weight))
            .StratifiedBy(Strata)
            .Profile(0);
        ConfidenceInterval usual = fit.ConfidenceInterval(0.8);
        foreach (
            Likelihood other in new[]
            {
                fit.With(Calibration.F()),
                fit.With(Calibration.Automatic(99)),
                fit.With(Calibration.Bootstrap(99)),
                fit.With(Adjusted()),
            }
        )
        {
            other.ConfidenceInterval(0.8).ShouldBeNear(usual, 0.35);
        }
    }

    [Fact]
    public void WeightedLeastSquaresIsTheRescaledRegression()
    {
        Likelihood weighted = Likelihood.ForLinearRegression(Examples.X(Rows), Y).WeightedBy(Weights),
            rescaled = Likelihood.ForLinearRegression(
                Rows.Zip(Weights, (row, w) => new[] { Math.Sqrt(w), Math.Sqrt(w) * row[0], Math.Sqrt(w) * row[1] }),
                Y.Zip(Weights, (y, w) => Math.Sqrt(w) * y),
                intercept: false
            );

        ShouldAgree(weighted, rescaled);
        ShouldAgree(weighted.InBlocks(4), rescaled.InBlocks(4));
        ShouldAgree(weighted.InBlocks(), rescaled.InBlocks());
        weighted.Covariance().SelectMany(row => row).ShouldBeNear(rescaled.Covariance().SelectMany(row => row), 1e-9);
        weighted.CaseInfluence().ShouldBeNear(rescaled.CaseInfluence(), 1e-6);
    }

    [Fact]
    public void AQuantileHasTheStatisticOfItsCentredIndicators()
    {
        Likelihood median = Likelihood.ForQuantile(Y, 0.5).WeightedBy(Weights).StratifiedBy(Strata).With(Original());
        foreach (double cut in new[] { 2.2, 2.5, 3.1 })
        {
            double[] g = [.. Y.Zip(Weights, (y, w) => w * ((y <= cut ? 1 : 0) - 0.5))];
            var rows = g.Select(
                (value, i) => g.Average() + Math.Sqrt(15.0 / 14) * (value - g.Where((_, k) => k % 4 == i % 4).Average())
            );
            median.Statistic(cut).ShouldBeNear(Likelihood.ForMean(rows).With(Original()).Statistic(0), 1e-9);
        }
    }

    [Fact]
    public void AWeightedMedianKeepsItsTieOnAnyScale()
    {
        double[] values = [1, 2, 3, 4, 5, 6, 7],
            weights = [1, 2, 3, 1, 3, 3, 1];
        foreach (double scale in new[] { 1, 0.1, 1e-12, 7e11 / 3 })
            Likelihood.ForQuantile(values, 0.5).WeightedBy(weights.Select(weight => scale * weight)).Estimate.Should().Equal(4.5);
    }

    [Fact]
    public void GroupsThatCrossStrataAreSubpopulations()
    {
        int[] groups = [.. Rows.Select((_, i) => i / 20)];
        Likelihood means = Likelihood.ForGroupMeans(Y, groups).WeightedBy(Weights).StratifiedBy(Strata),
            regression = Likelihood
                .ForLinearRegression(
                    groups.Select(g => new double[] { g == 0 ? 1 : 0, g == 1 ? 1 : 0, g == 2 ? 1 : 0 }),
                    Y,
                    intercept: false
                )
                .StratifiedBy(Strata)
                .WeightedBy(Weights);

        ShouldAgree(means, regression);
        ShouldAgree(
            Likelihood.ForMeanDifference(Y[..20], Y[20..]).StratifiedBy(Strata).WeightedBy(Weights),
            Likelihood
                .ForLinearRegression(groups.Select(g => g == 0 ? 1.0 : 0), Y)
                .StratifiedBy(Strata)
                .WeightedBy(Weights)
                .Profile(1)
        );
        means
            .StandardErrors()[1]
            .ShouldBeNear(
                Likelihood
                    .ForMean(Y)
                    .WeightedBy(Weights.Select((w, i) => groups[i] == 1 ? w : 0))
                    .StratifiedBy(Strata)
                    .StandardErrors()[0],
                1e-10
            );
    }

    [Fact]
    public void IndependentSamplesTakeADesignOneByOneOrTogether()
    {
        Likelihood first = Likelihood.ForMean(Y[..32]),
            second = Likelihood.ForVariance(Y[32..]),
            expected = Likelihood
                .ForIndependentSamples(
                    first.WeightedBy(Weights[..32]).StratifiedBy(Strata[..32]),
                    second.WeightedBy(Weights[32..]).StratifiedBy(Strata[32..])
                )
                .Profile(t => t[1] / t[0]);

        ShouldAgree(
            Likelihood.ForIndependentSamples(first, second).StratifiedBy(Strata).Profile(t => t[1] / t[0]).WeightedBy(Weights),
            expected
        );
        ShouldAgree(
            Likelihood
                .ForIndependentSamples(first.WeightedBy(Weights[..32]), second.WeightedBy(Weights[32..]))
                .Profile(t => t[1] / t[0])
                .StratifiedBy(Strata),
            expected
        );
        ShouldAgree(
            Likelihood.ForMeanDifference(Y[..9], Y[9..]).WeightedBy(Y.Select(_ => 3.0)),
            Likelihood.ForMeanDifference(Y[..9], Y[9..]),
            0
        );
    }

    [Fact]
    public void APopulationMayCountClustersThatAreNamedLater()
    {
        Likelihood mean = Likelihood.ForMean(Y),
            sampled = mean.StratifiedBy(Strata, Y.Select(_ => 10.0));

        sampled
            .ClusteredBy(Clusters)
            .StandardErrors()[0]
            .ShouldBeNear(Math.Sqrt(0.2) * mean.StratifiedBy(Strata).ClusteredBy(Clusters).StandardErrors()[0], 1e-12);
        sampled
            .Invoking(one => one.ConfidenceInterval())
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("populationSizes has 10 for stratum \"0\", fewer than its 15*");
        sampled.Invoking(one => one.StandardErrors()).Should().Throw<ArgumentException>().WithParameterName("populationSizes");
    }

    [Fact]
    public void AStratumThatWasTakenWholeAddsNoError()
    {
        Likelihood mean = Likelihood
            .ForMean(Y)
            .StratifiedBy(Y.Select((_, i) => i == 0), Y.Select((_, i) => i == 0 ? 1 : double.PositiveInfinity));

        mean.StandardErrors()[0]
            .ShouldBeNear(Likelihood.ForMean(Y[1..]).StandardErrors()[0] * Math.Sqrt(59.0 / 58) * 59 / 60, 1e-12);
    }

    [Fact]
    public void StandardErrorsFollowTheDeltaMethod()
    {
        var mean = Likelihood.ForMean(Y);
        double error = Math.Sqrt(Y.Sum(y => Math.Pow(y - Y.Average(), 2))) / Y.Length;

        mean.StandardErrors().ShouldBeNear([error], 1e-12);
        mean.Profile(m => Math.Log(m[0])).StandardErrors().ShouldBeNear([error / Y.Average()], 1e-8);
        Likelihood
            .ForIndependentSamples(mean, Likelihood.ForProportion(0, 9), Likelihood.ForProportion(3, 12))
            .StandardErrors()
            .ShouldBeNear([error, 0, 0.125], 1e-12);
        Likelihood
            .ForLinearRegression(Y.Select((_, i) => i == 0 ? 1.0 : 0), Y)
            .StandardErrors()
            .ShouldBeNear([Likelihood.ForMean(Y[1..]).StandardErrors()[0], double.PositiveInfinity], 1e-9);
        Likelihood
            .ForQuantile(Y, 0.5)
            .Profile(q => 2 * q[0])
            .Invoking(q => q.Covariance())
            .Should()
            .Throw<NotSupportedException>();
    }

    [Fact]
    public void FrequenciesAreNamedAndOtherWeightsAreSentToWeightedBy()
    {
        ConfidenceInterval counted = Likelihood.ForMean(Y, Y.Select(_ => 2.0)).ConfidenceInterval();

        counted.Sampling.Should().Be("frequencies that total 120");
        counted.Remarks.Should().BeEmpty();
        Likelihood
            .ForLinearRegression(Examples.X(Rows), Y, weights: Weights)
            .ClusteredBy(Clusters)
            .Summary()
            .ToString()
            .Should()
            .Contain("WeightedBy");
        FluentActions
            .Invoking(() => Likelihood.ForMean(Y, Y.Select(_ => 0.01)))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*WeightedBy*");
    }

    [Fact]
    public void BadDesignsAreRefusedByRowOrStratum()
    {
        var mean = Likelihood.ForMean(Y);
        Refused(() => mean.WeightedBy(Weights[1..]), "weights", "*59 values*60 rows*");
        Refused(() => mean.WeightedBy(Enumerable.Repeat(1.0, int.MaxValue)), "weights", "*more values*");
        foreach (double bad in new[] { -1, double.NaN, double.PositiveInfinity })
            Refused(() => mean.WeightedBy(Weights.Select((weight, i) => i == 7 ? bad : weight)), "weights", "*at row 7*");
        Refused(() => mean.WeightedBy(new double[60]), "weights", "*0 at every row*");
        Refused(
            () => mean.StratifiedBy(Y.Select((_, i) => i == 3 ? "isle" : "main")),
            "strata",
            "*\"isle\" has only one row*Merge*"
        );
        Refused(() => mean.ClusteredBy(Strata).StratifiedBy(Strata), "strata", "*only one cluster*");
        Refused(
            () => mean.StratifiedBy(Strata, Y.Select((_, i) => i == 9 ? 90.0 : 100)),
            "populationSizes",
            "*row 9*stratum \"1\"*"
        );
        Refused(() => mean.StratifiedBy(Strata, Y.Select(_ => 0.1)), "populationSizes", "*at least 1*");
        Refused(
            () => mean.ClusteredBy(Clusters).StratifiedBy(Strata, Y.Select(_ => 7.0)),
            "populationSizes",
            "*8 sampled clusters*"
        );
        foreach (
            Action twice in new Action[]
            {
                () => mean.WeightedBy(Weights).Profile(m => 2 * m[0]).WeightedBy(Weights),
                () => mean.StratifiedBy(Strata).StratifiedBy(Strata),
                () => mean.InBlocks(2).StratifiedBy(Strata),
            }
        )
        {
            twice.Should().Throw<NotSupportedException>();
        }

        static void Refused(Action call, string name, string message) =>
            call.Should().Throw<ArgumentException>().WithParameterName(name).WithMessage(message);
    }

    private static void ShouldAgree(Likelihood actual, Likelihood expected, double share = 1e-7)
    {
        foreach (var (one, other) in actual.ConfidenceIntervals().Zip(expected.ConfidenceIntervals()))
            one.ShouldBeNear(other, share);
    }
}
