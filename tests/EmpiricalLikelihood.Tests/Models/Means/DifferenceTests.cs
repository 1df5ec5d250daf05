using EmpiricalLikelihood.Tests.Data;
using static EmpiricalLikelihood.LikelihoodMethod;

namespace EmpiricalLikelihood.Tests.Models;

public class DifferenceTests
{
    private static readonly double[][] First = Examples.X(Examples.Rows[..12]),
        Second = Examples.X(Examples.Rows[12..30]);

    [Fact]
    public void AConstantSampleIsAKnownMean()
    {
        Likelihood likelihood = Likelihood.ForMeanDifference([0.0, 0, 0], [1, 2, 4]).With(Original());
        ConfidenceInterval interval = likelihood.ConfidenceInterval();
        interval.ShouldBeNear(-3.605293, -1.282790, 1e-6);
        interval.Remarks.Should().ContainMatch("The first sample has no spread*");
        Likelihood
            .ForMeanDifference([1.0, 2, 4], [0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1])
            .With(Original())
            .Statistic(1.9)
            .ShouldBeNear(Likelihood.ForMean([1.0, 2, 4]).With(Original()).Statistic(2), 1e-11);
        likelihood
            .Invoking(l => l.With(Adjusted()))
            .Should()
            .Throw<NotSupportedException>()
            .WithMessage("The first sample has no spread*LikelihoodMethod.Extended()*");
    }

    [Theory]
    [InlineData(0, "*first sample has no spread in column 1 (counted from 0). *")]
    [InlineData(2, "*first sample has no spread in column 1 (counted from 0), given the columns before it. *")]
    public void OneSampleMayLieOnALine(double slope, string remark)
    {
        double[] x = [.. First.Select(row => row[0])];
        Likelihood one = Likelihood.ForMean(x).With(Original()),
            two = Likelihood.ForMean(Second).With(Original()),
            difference = Likelihood.ForMeanDifference([.. x.Select(a => new[] { a, slope * a })], Second).With(Original());
        HypothesisTest test = difference.Test(0.3, 0.2);
        test.Statistic.ShouldBeNear(
            BruteForce.Minimum(a => one.Statistic(a) + two.Statistic(a - 0.3, slope * a - 0.2), -2, 2),
            1e-9
        );
        test.Remarks.Should().ContainMatch(remark);
        difference.ConfidenceIntervals()[0].Remarks.Should().BeEmpty();
    }

    [Fact]
    public void ADirectionInWhichNeitherSampleVariesIsRefused()
    {
        static double[][] Line(double[][] rows, double slope, double shift) =>
            [.. rows.Select(r => new[] { r[0], slope * r[0] + shift })];
        BadInputTests.Refused("second", "*both*column 1*constant*", () =>
            Likelihood.ForMeanDifference(Line(First, 0, 0.1), Line(Second, 0, 0.7))
        );
        BadInputTests.Refused("second", "*both*column 1*linear*", () =>
            Likelihood.ForMeanDifference(Line(First, 0.1, 1e9), Line(Second, 0.1, 3))
        );
        Likelihood.ForMeanDifference(Line(First, 1, 0), Line(Second, -1, 0)).Edge().Should().OnlyContain(x => double.IsFinite(x));
    }

    [Fact]
    public void EachSampleHasItsOwnMultiplier()
    {
        Likelihood joint = Likelihood.ForMeanDifference(First, Second).With(Original());
        foreach (
            Likelihood likelihood in new[]
            {
                joint,
                joint.Profile([
                    [1, -2],
                ]),
            }
        )
        {
            Evaluation result = likelihood.Evaluate(likelihood.Edge());
            foreach (var (rows, start, offset) in new[] { (First, 0, 0), (Second, First.Length, 2) })
            {
                double[] weights = [.. result.Weights.Skip(start).Take(rows.Length)];
                double Tilt(double[] row) => row[0] * result.Multiplier[offset] + row[1] * result.Multiplier[offset + 1];
                double mean = rows.Zip(weights, (row, weight) => weight * Tilt(row)).Sum() / weights.Sum();
                weights.ShouldBeNear(rows.Select(row => 1 / (30 * (1 + Tilt(row) - mean))), 1e-10);
            }
        }
    }

    [Theory]
    [InlineData(1e3)]
    [InlineData(1e6)]
    [InlineData(1e10)]
    [InlineData(1e12)]
    public void AFewRowsMayBeComparedWithACensus(double frequency)
    {
        foreach (var (census, few) in CensusesAndFewRows())
        {
            Likelihood original = Likelihood.ForMeanDifference(census, few, census.Select(_ => frequency)).With(Original());
            ConfidenceInterval interval = original.ConfidenceInterval();
            original.Statistic(interval.Lower).ShouldBeNear(3.841458820694124, 1e-10);
            original.Statistic(interval.Upper).ShouldBeNear(3.841458820694124, 1e-10);
        }
    }

    [Fact]
    public void BeyondTheFewRowsEdgeItIsTheCensusThatMoves()
    {
        foreach (var (census, few) in CensusesAndFewRows())
        {
            Likelihood extended = Likelihood.ForMeanDifference(census, few, census.Select(_ => 1e5));
            foreach (double beyond in new[] { 0.02, 0.05, 0.2, 1 })
            {
                Evaluation far = extended.Evaluate(census.Average() + beyond - few.Min());
                extended.With(Original()).Statistic(far.Preimage).ShouldBeNear(far.Statistic, 1e-6);
            }
        }
    }

    [Fact]
    public void TheEndsOfTheRangeAreOutsideIt()
    {
        for (int n = 3; n < 30; n++)
        {
            Likelihood likelihood = Likelihood.ForMeanDifference([0, 1], [0.0, 1], [n, 1], [7, n]).With(Original());
            (likelihood.Statistic(-1), likelihood.Statistic(1)).Should().Be((double.PositiveInfinity, double.PositiveInfinity));

            // The 2n rows that pull the difference down share what is left, so a tenth of the gap costs each 2 log 10.
            (likelihood.Statistic(1 - 1e-7) - likelihood.Statistic(1 - 1e-6)).ShouldBeNear(4 * n * Math.Log(10), 1e-5);
        }
    }

    [Theory]
    [InlineData(1e3)]
    [InlineData(1e9)]
    [InlineData(1e12)]
    public void ACensusFarOutHasTheStatisticOfItsOwnMean(double frequency)
    {
        foreach (var (census, few) in CensusesAndFewRows().Take(8))
        {
            // At the least sum, the two means' statistics have opposite slopes. The few rows' is a barrier, so they are at this gap.
            Likelihood alone = Likelihood.ForMean(census, census.Select(_ => frequency)).With(Original());
            double mean = census.Average() + 0.1 * (census.Max() - census.Average());
            Evaluation own = alone.Evaluate(mean);
            double gap = 2 * (few.Length - 1) / own.Gradient[0];
            Likelihood rest = Likelihood.ForMean(few.Select(y => y - few.Min())).With(Original());
            double least = BruteForce.Minimum(
                share => alone.Statistic(mean + (share - 1) * gap) + rest.Statistic(share * gap),
                0.5,
                2
            );

            double estimate = census.Average() - few.Average(),
                factor = 1 + least / (2 * (census.Length * frequency + few.Length));
            Likelihood
                .ForMeanDifference(census, few, census.Select(_ => frequency))
                .Statistic(estimate + factor * (mean - few.Min() - gap - estimate))
                .ShouldBeNear(least, 1e-9);
        }
    }

    private static IEnumerable<(double[] Census, double[] Few)> CensusesAndFewRows() =>
        Enumerable
            .Range(0, 30)
            .Select(Draw.Source)
            .Select(random => (Draw.Vector(8, random.Skewed), Draw.Vector(4, () => Math.Exp(2 * random.Gaussian()))));
}
