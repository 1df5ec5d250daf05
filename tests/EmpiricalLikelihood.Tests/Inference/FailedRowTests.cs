using System.Text.Json;
using MathNet.Numerics;

namespace EmpiricalLikelihood.Tests.Inference;

public class FailedRowTests
{
    private static readonly SolverOptions OneIteration = new(maxIterations: 1);

    /// <summary>The first column's mean is 0, so its test of zero needs no iteration.</summary>
    private static readonly Likelihood Capped = Likelihood
        .ForMean([
            [-3.0, 1],
            [-1, 4],
            [0, 2],
            [1, 9],
            [1, -1],
            [2, 3],
        ])
        .WithNames("centred", "other")
        .With(OneIteration);

    [Fact]
    public void TheRowsOtherHalfStands()
    {
        Summary summary = Capped.Summary();
        summary.Rows[0].Test.PValue.ShouldBeNear(1, 1e-9);
        summary.Rows[1].Test.Should().Match<HypothesisTest>(test => double.IsNaN(test.Statistic) && double.IsNaN(test.PValue));
        summary.Rows[1].Test.ToString().Should().StartWith("Test of other = 0: not found (EEL, chi-square)");
        summary
            .ToString()
            .Should()
            .Contain("not found")
            .And.Contain("The search for the test of other failed: ")
            .And.NotContainAny("empty", "NaN");
        JsonSerializer.Serialize(summary).Should().Contain("\"Lower\":\"NaN\"");
    }

    [Fact]
    public void AnIntervalThatIsNotFoundIsNotEmpty()
    {
        ConfidenceInterval interval = Capped.ConfidenceIntervals()[1];
        (interval.Lower, interval.Upper, interval.IsEmpty, interval.Pieces.Count).Should().Be((double.NaN, double.NaN, false, 0));
        interval.ToString().Should().StartWith("95% confidence interval: not found, estimate 3 ");
        interval
            .Remarks.Should()
            .ContainSingle()
            .Which.Should()
            .Match("The search for the interval of other failed: *did not converge*");
    }

    [Fact]
    public void TheOtherRowsStand()
    {
        Likelihood proportion = Likelihood.ForProportion(0, 40),
            both = Likelihood.ForIndependentSamples(LongCalls.Mean(), proportion).With(OneIteration);
        IReadOnlyList<ConfidenceInterval> intervals = both.ConfidenceIntervals();
        intervals[0].Lower.Should().Be(double.NaN);
        intervals[1].ShouldBeNear(proportion.ConfidenceInterval(), 1e-12);
    }

    [Theory]
    [InlineData("Compare")]
    [InlineData("TestTerms")]
    [InlineData("Predict")]
    public void EveryTableSaysWhatItDidNotFind(string name) =>
        LongCalls
            .Ask(name, LongCalls.Create(name, isSimulated: false).With(OneIteration))
            .Should()
            .ContainAll("not found", "The search for the ");

    [Fact]
    public void ASimulationThatFailsCostsItsRowBothHalves()
    {
        var progress = new Recorder();
        Summary summary = Capped.With(Calibration.Bootstrap(99)).With(progress).Summary();
        summary.Rows.Should().OnlyContain(row => double.IsNaN(row.Interval.Lower) && double.IsNaN(row.Test.PValue));
        progress.Should().BeInAscendingOrder().And.EndWith(1);
    }

    [Fact]
    public void ATestStopsWithARemarkWhereAFunctionCeasesToExist()
    {
        Likelihood means = LongCalls.Means(),
            function = means.Profile(m =>
                0.55 + m[0] - means.Estimate[0] + m[1] * m[2] is var value && value > 0.1 ? value : double.NaN
            );
        SummaryRow row = function.Summary().Rows[0];
        row.Interval.ShouldBeNear(function.ConfidenceInterval(), 1e-12);
        row.Test.Statistic.ShouldBeNear(function.Statistic(0.1 + 1e-9), 1e-3);
        row.Test.Remarks.Should().ContainMatch("The search stopped where the function has no value*");
    }

    [Fact]
    public void TheCallersOwnExceptionComesThroughWhateverItsType()
    {
        bool throws = false;
        Likelihood function = LongCalls
            .Means()
            .Profile(m => throws ? throw new NonConvergenceException("mine") : m[0] + m[1] * m[2]);
        throws = true;
        Assert.Throws<NonConvergenceException>(() => function.Summary()).Message.Should().Be("mine");
    }

    [Fact]
    public void SingleCallsAndBadInputStillThrow()
    {
        Assert.Throws<NonConvergenceException>(() => Capped.Profile(1).ConfidenceInterval());
        Assert.Throws<NonConvergenceException>(() => Capped.Profile(1).Test(0));
        Assert.Throws<ArgumentOutOfRangeException>("level", () => Capped.With(Calibration.Bootstrap(9)).Summary(0.99));
    }
}
