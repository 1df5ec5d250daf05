using static EmpiricalLikelihood.Likelihood;

namespace EmpiricalLikelihood.Tests.Inference;

/// <summary>Natural calls whose plain answer would mislead.</summary>
public class MisleadingAnswerTests
{
    private static readonly double[] Y = [.. Enumerable.Range(0, 320).Select(Examples.Noise)];

    [Fact]
    public void AConstantSampleOfZerosAndOnesIsAProportion()
    {
        double[] none = new double[20],
            some = [.. Enumerable.Range(0, 100).Select(i => i < 3 ? 1.0 : 0)];
        double expected = ForIndependentSamples(ForProportion(0, 20), ForProportion(3, 100)).TestEquality().PValue;

        expected.Should().BeApproximately(0.29, 0.02);
        ForMeanDifference(none, some).Test(0).PValue.ShouldBeNear(expected, 1e-8);
        ForMeanDifference([.. some.Select(x => 1 - x)], [1.0], secondWeights: [20])
            .Summary()
            .Rows[0]
            .Test.PValue.ShouldBeNear(expected, 1e-8);
        ForGroupMeans([.. none, .. some], Enumerable.Range(0, 120).Select(i => i < 20))
            .TestEquality()
            .PValue.ShouldBeNear(expected, 1e-8);
        ForMeanDifference(none, some).Names.Should().Equal("difference");
    }

    [Fact]
    public void ADifferenceOfVeryUnequalSamplesNamesWelchsSize()
    {
        ForMeanDifference(Y[..8], Y[8..308]).Test(0).Remarks.Should().ContainMatch("*ForIndependentSamples*");
        ForMeanDifference(Y[..20], Y[20..50]).Test(0).Remarks.Should().BeEmpty();
        ForMeanDifference(Y[..100], [.. Y, .. Y, .. Y]).Test(0).Remarks.Should().BeEmpty();
    }

    [Fact]
    public void SamplesThatShareRowsAreRemarkedOn()
    {
        double[] control = [.. Y[..40].Select(y => y + 5)];
        Likelihood mean = ForMean(control),
            fit = ForLinearRegression(Y[40..80], control),
            rate = ForProportion(9, 40);
        Likelihood Lift(double[] treated) => ForIndependentSamples(ForMean(control), ForMean(treated)).Profile(m => m[1] / m[0]);

        foreach (
            Likelihood[] samples in new Likelihood[][]
            {
                [mean, mean],
                [rate, rate],
                [fit.Profile(0), fit.Profile(1)],
                [Lift(Y[100..140]), Lift(Y[140..180])],
                [ForVariance(control), fit.Profile(1)],
            }
        )
        {
            ForIndependentSamples(samples)
                .Profile(t => t[1] - t[0])
                .Test(0)
                .Remarks.Should()
                .ContainMatch("Samples 0 and 1*share rows*");
        }

        foreach (
            Likelihood[] samples in new Likelihood[][]
            {
                [rate, ForProportion(9, 40)],
                [fit, ForLinearRegression(Y[40..80], Y[..40])],
            }
        )
        {
            ForIndependentSamples(samples).Profile(1).Test(0).Remarks.Should().BeEmpty();
        }
    }

    [Fact]
    public void ATableTestsTheValuesThatItIsGiven()
    {
        Likelihood risks = ForIndependentSamples(ForProportion(15, 120), ForProportion(14, 118)),
            ratio = risks.Profile(p => p[1] / p[0]);

        ratio.Summary().Heading.Should().Contain("WithNull(1)");
        ratio.WithNull(1).Summary().Heading.Should().EndWith("each test is of 1");
        ratio.WithNull(1).With(Alternative.TwoSided).Summary().Rows[0].Test.PValue.Should().BeApproximately(0.88, 0.005);
        risks
            .WithNull(0.1, 0.2)
            .Summary()
            .Rows.Select(row => row.Test.Hypothesis)
            .Should()
            .Equal("sample0.proportion = 0.1", "sample1.proportion = 0.2");
        risks.WithNull(0.1, 0.2).Profile(1).Summary().Rows[0].Test.Statistic.Should().Be(risks.Profile(1).Statistic(0.2));
        risks
            .WithNull(-0.1)
            .Compare(Comparisons.AllPairs())
            .Rows[0]
            .Test.Statistic.ShouldBeNear(risks.Profile(p => p[1] - p[0]).Statistic(-0.1), 1e-6);
        risks
            .WithNull(1, 2, 3)
            .Invoking(one => one.Summary())
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*3 values*2 rows*");
        risks.Invoking(one => one.WithNull(double.NaN)).Should().Throw<ArgumentException>().WithParameterName("values");
    }

    [Fact]
    public void AOneSidedHypothesisThatHoldsTheWholeSpaceStands()
    {
        Likelihood bounded = ForMean(Y[..15]).Within([-100], [100]);

        bounded.With(Alternative.Greater).Test(101).PValue.Should().Be(1);
        bounded.With(Alternative.Less).Test(-101).PValue.Should().Be(1);
        bounded.With(Alternative.Greater).Test(-101).PValue.Should().Be(0);
        ForProportion(3, 10).With(Alternative.Greater).Test(1.5).PValue.Should().Be(1);
    }

    [Fact]
    public void MethodsThatDifferInAConstantAreNotJoined()
    {
        foreach (
            var (one, other) in new[]
            {
                (LikelihoodMethod.ExtendedSecondOrder(2, 0.1), LikelihoodMethod.ExtendedSecondOrder(2, 3)),
                (LikelihoodMethod.Adjusted(2), LikelihoodMethod.Adjusted(2.00001)),
            }
        )
        {
            FluentActions
                .Invoking(() => ForIndependentSamples(ForMean(Y[..20]).With(one), ForMean(Y[20..40]).With(other)))
                .Should()
                .Throw<ArgumentException>()
                .WithMessage("*another method*");
        }
    }

    [Fact]
    public void OneRowWithAFrequencyIsItsRepeats() =>
        ForMeanDifference([3.0], Y[..30], firstWeights: [12])
            .ConfidenceInterval()
            .ShouldBeNear(ForMeanDifference([.. Enumerable.Repeat(3.0, 12)], Y[..30]).ConfidenceInterval(), 1e-9);

    [Fact]
    public void AConstantColumnSaysWhatToDoForAFunction() =>
        FluentActions
            .Invoking(() => ForMean(Enumerable.Range(0, 40).Select(i => new[] { i % 3, 1.0 })))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*column 1*constant*in the function*");

    [Fact]
    public void AGroupOfOneRowLeavesOnlyItsOwnComparisonsOpen()
    {
        Likelihood groups = ForGroupMeans(Y[..41], Enumerable.Range(0, 41).Select(i => "abc"[i / 20])),
            others = ForGroupMeans(Y[..40], Enumerable.Range(0, 40).Select(i => i / 20));
        IReadOnlyList<SummaryRow> rows = groups.Compare(Comparisons.AllPairs()).Rows;

        rows[0].Interval.ShouldBeNear(others.Compare(Comparisons.AllPairs()).Rows[0].Interval, 1e-9);
        rows[1].Interval.ShouldBeNear(double.NegativeInfinity, double.PositiveInfinity, 0);
        rows[2].Test.Remarks.Should().ContainMatch("*only one value in group c*");
        groups.Summary().Rows.Select(row => row.Test.PValue == 1).Should().Equal(false, false, true);
        groups
            .With(Calibration.Automatic(99))
            .Compare(Comparisons.AllPairs())
            .Rows[0]
            .Interval.ShouldBeNear(rows[0].Interval, 0.2);
    }

    [Fact]
    public void AConstantLevelIsNamed()
    {
        var data = Dataset.FromRecords(
            Enumerable.Range(0, 60).Select(i => new { y = i < 20 ? 0 : 3 + Y[i], site = "abc"[i / 20] })
        );

        ForLinearRegression(data, "y ~ site")
            .Summary()
            .Rows[1]
            .Test.Remarks.Should()
            .ContainMatch("*level \"site[a]\"*ForGroupMeans*");
    }
}
