using EmpiricalLikelihood.Tests.Data;
using static EmpiricalLikelihood.Likelihood;
using static EmpiricalLikelihood.LikelihoodMethod;

namespace EmpiricalLikelihood.Tests.Models;

public class StatisticTests
{
    private const int N = 60;
    private static readonly double[] X = [.. Examples.Rows.Select(row => row[0])],
        Y = Examples.Y(Examples.Rows),
        Sorted = [.. Y.Order()];
    private static readonly bool[] Positive = [.. Y.Select((y, i) => y + Examples.Noise(i) > 3)];
    private static readonly int[] Clusters = [.. Y.Select((_, i) => i * i % 37)];

    public static TheoryData<string> Names => ["mean", "mean with a gradient", "variance", "slope"];

    [Theory]
    [MemberData(nameof(Names))]
    public void AModelWrittenAsAStatisticHasItsOwnResults(string name)
    {
        var (written, own) = name switch
        {
            "mean" => (ForStatistic(N, w => 1e3 + Mean(w, Y)), ForMean(Y.Select(y => 1e3 + y))),
            "mean with a gradient" => (ForStatistic(N, w => Mean(w, Y), _ => Y), ForMean(Y)),
            "variance" => (ForStatistic(N, w => Covariance(w, Y, Y)), ForVariance(Y)),
            _ => (ForStatistic(N, w => Covariance(w, X, Y) / Covariance(w, X, X)), ForLinearRegression(X, Y).Profile(1)),
        };
        Func<Likelihood, Likelihood>[] uses =
        [
            one => one,
            one => one.With(Original()),
            one => one.With(Alternative.Less).Within([0], [1e4]),
            one => one.ClusteredBy(Clusters),
            one => one.InBlocks(3),
            one => one.WeightedBy(Y.Select((y, i) => i % 7 == 0 ? 0 : y)).ClusteredBy(Clusters),
            one => one.StratifiedBy(Y.Select((_, i) => i % 2)),
            one => ForIndependentSamples(one, ForMean(X.Select(x => x + 9))).Profile(t => t[0] / t[1]),
        ];
        foreach (Func<Likelihood, Likelihood> use in uses)
        {
            var (actual, expected) = (use(written), use(own));
            double theta = expected.Estimate[0] + 2.5 * expected.StandardErrors()[0];
            actual.ConfidenceInterval().ShouldBeNear(expected.ConfidenceInterval(), 1e-7);
            actual.Test(theta).Statistic.ShouldBeNear(expected.Test(theta).Statistic, 1e-6);
            actual.StandardErrors().ShouldBeNear(expected.StandardErrors(), 1e-5);
        }

        double beside = own.Estimate[0] + 2 * own.StandardErrors()[0];
        written.Evaluate(beside).Weights.ShouldBeNear(own.Evaluate(beside).Weights, 1e-4);
        written.Evaluate(beside).Gradient.ShouldBeNear(own.Evaluate(beside).Gradient, 1e-4);
        written.CaseInfluence().ShouldBeNear(own.CaseInfluence(), 1e-5, 1e-9);
        written
            .With(Calibration.Bootstrap(39))
            .ConfidenceInterval()
            .ShouldBeNear(own.With(Calibration.Bootstrap(39)).ConfidenceInterval(), 1e-5);
    }

    [Fact]
    public void AFarTestOfAMeanIsExact()
    {
        foreach (double theta in new[] { 0, 20, 1e4 })
        {
            ForStatistic(N, w => Mean(w, Y), _ => Y).Statistic(theta).ShouldBeNear(ForMean(Y).Statistic(theta), 1e-7);
            ForStatistic(N, w => Mean(w, Y), _ => Y).With(Original()).Statistic(theta).Should().Be(double.PositiveInfinity);
        }
    }

    [Fact]
    public void RanksDoNotChangeUnderARisingTransformation()
    {
        double[] tied = [.. X.Select(x => Math.Round(2 * x))];

        ForAuc(Positive, tied.Select(Math.Exp)).ConfidenceInterval().ShouldBeNear(ForAuc(Positive, tied).ConfidenceInterval(), 0);
        ForRankCorrelation(tied.Select(Math.Exp), Y.Select(y => Math.Log(y)))
            .ConfidenceInterval()
            .ShouldBeNear(ForRankCorrelation(tied, Y).ConfidenceInterval(), 0);
    }

    [Fact]
    public void TheReadyMadeStatisticsAreTheirDefinitions()
    {
        double[] tied = [.. X.Select(x => Math.Round(2 * x))];
        double[] Ranks(double[] w, double[] v) =>
            Array.ConvertAll(v, a => Mean(w, [.. v.Select(b => (1 + Math.Sign(a - b)) / 2.0)]));
        double Pairs(double[] w, Func<int, int, double> kernel) =>
            w.Select((a, i) => a * w.Select((b, j) => b * kernel(i, j)).Sum()).Sum();
        (Likelihood Ready, Func<double[], double> Definition)[] cases =
        [
            (ForAuc(Positive, tied), w =>
                Pairs(w, (i, j) => Positive[i] && !Positive[j] ? (1 + Math.Sign(tied[i] - tied[j])) / 2.0 : 0)
                / Pairs(w, (i, j) => Positive[i] && !Positive[j] ? 1 : 0)
            ),
            (ForGini(Y), w => Pairs(w, (i, j) => Math.Abs(Y[i] - Y[j])) / (2 * Mean(w, Y))),
            (ForRankCorrelation(tied, Y), w =>
                Ranks(w, tied) is var a && Ranks(w, Y) is var b
                    ? Covariance(w, a, b) / Math.Sqrt(Covariance(w, a, a) * Covariance(w, b, b))
                    : 0
            ),
        ];
        foreach (var (ready, definition) in cases)
        {
            Likelihood Surveyed(Likelihood plain) => plain.WeightedBy(Y).ClusteredBy(Y.Select((_, i) => i / 4));
            Surveyed(ready).ConfidenceInterval().ShouldBeNear(Surveyed(ForStatistic(N, definition)).ConfidenceInterval(), 1e-6);
            ready.With(Calibration.Automatic(99)).ConfidenceInterval().ShouldBeNear(ready.ConfidenceInterval(), 0.2);
        }
    }

    [Fact]
    public void SeveralScoresHaveAJointRegionAndAnyFunction()
    {
        Likelihood both = ForAuc(Positive, X, Y).With(Original());
        double[] edge = both.Edge();

        both.Test(edge).PValue.ShouldBeNear(0.05, 1e-6);
        both.Profile(auc => auc[1] / auc[0]).Statistic(1).ShouldBeNear(both.TestEquality().Statistic, 1e-6);
    }

    [Theory]
    [InlineData(0.1, 0.9)]
    [InlineData(0.75, 1)]
    public void AStatisticWithKinksIsNearThatWithThemSmoothed(double from, double to)
    {
        // The weight up to a level, with its kink rounded off over a small width.
        double Between(double[] w, double width)
        {
            double Ramp(double x) => (x + Math.Sqrt(x * x + width * width)) / 2;
            double Covered(double share) => Ramp(share - from) - (to < 1 ? Ramp(share - to) : 0);
            double below = 0;
            return Sorted.Select((y, i) => y * (Covered(below + w[i]) - Covered((below += w[i]) - w[i]))).Sum()
                / (Covered(1) - Covered(0));
        }

        ConfidenceInterval kinked = ForStatistic(N, w => Between(w, 0)).ConfidenceInterval();

        kinked.ShouldBeNear(ForStatistic(N, w => Between(w, 0.002)).ConfidenceInterval(), 0.01);
        kinked.Remarks.Should().BeEmpty();
    }

    [Fact]
    public void ManyRowsNeedAGradientOrClusters()
    {
        double[] values = Draw.Vector(6000, Draw.Source(1).Skewed);
        int[] clusters = [.. values.Select((_, i) => i % 30)];
        var mean = ForStatistic(values.Length, w => Mean(w, values));

        mean.ClusteredBy(clusters)
            .ConfidenceInterval()
            .ShouldBeNear(ForMean(values).ClusteredBy(clusters).ConfidenceInterval(), 1e-7);
        BadInputTests.Refused("gradient", "*6000 units*give a gradient*", () => mean.ConfidenceInterval());
        BadInputTests.Refused("gradient", "*give a gradient*", () => ForStatistic(1_000_000, w => w[0]));
    }

    [Fact]
    public void WhatHasNoIntervalIsRefusedByName()
    {
        static double Median(double[] w)
        {
            double below = 0;
            return Sorted.Where((_, i) => (below += w[i]) >= 0.5).First();
        }

        foreach (
            Func<double[], double> stepped in new Func<double[], double>[]
            {
                Median,
                w => Mean(w, Sorted) / Median(w),
                _ => 1,
                w => w.Sum(),
            }
        )
        {
            BadInputTests.Refused("statistic", "*flat*steps*ForQuantile*", () => ForStatistic(N, stepped));
        }

        BadInputTests.Refused("statistic", "*NaN*", () => ForStatistic(N, _ => double.NaN));
        BadInputTests.Refused("gradient", "*disagrees*", () => ForStatistic(N, w => Mean(w, Y), _ => X));
        BadInputTests.Refused("gradient", "*59 values*", () => ForStatistic(N, w => Mean(w, Y), _ => Y[1..]));
        Assert.Throws<TimeoutException>(() =>
            ForStatistic(N, w => w[0] < 0.2 / N ? throw new TimeoutException() : w[0]).ConfidenceInterval()
        );
        BadInputTests.Refused("scores", "*parts the classes perfectly*", () => ForAuc(Y.Select(y => y > 3), Y));
        BadInputTests.Refused("scores", "Score 1*earlier one*", () => ForAuc(Positive, Y, Y.Select(y => Math.Log(y))));
        BadInputTests.Refused("positive", "*both classes*", () => ForAuc(new bool[N], Y));
        BadInputTests.Refused("second", "*same order*", () => ForRankCorrelation(Y, Y.Select(y => -y * y)));
        BadInputTests.Refused("first", "*constant*", () => ForRankCorrelation(new double[N], Y));
        BadInputTests.Refused("values", "*at row*negative*", () => ForGini(X));
        ForGini(Y).Invoking(gini => gini.With(Adjusted())).Should().Throw<NotSupportedException>().WithMessage("*Extended()*");
        ForGini(Y)
            .StratifiedBy(Y.Select((_, i) => i % 3))
            .Invoking(gini => gini.With(Calibration.Automatic(19)).ConfidenceInterval())
            .Should()
            .Throw<NotSupportedException>()
            .WithMessage("*negative*");
    }

    private static double Mean(double[] w, double[] values) => w.Zip(values, (weight, value) => weight * value).Sum();

    private static double Covariance(double[] w, double[] a, double[] b) =>
        Mean(w, [.. a.Zip(b, (x, y) => x * y)]) - Mean(w, a) * Mean(w, b);
}
