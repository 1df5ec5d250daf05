using static EmpiricalLikelihood.Likelihood;
using static EmpiricalLikelihood.LikelihoodMethod;

namespace EmpiricalLikelihood.Tests.Models;

public class KaplanMeierTests
{
    private static readonly double[] Times = [.. Enumerable.Range(0, 60).Select(i => 1.0 + i * 7 % 23 + i % 3)],
        Entries = [.. Times.Select((time, i) => i % 5 * time / 6)],
        Ten = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];
    private static readonly bool[] Events = [.. Times.Select((_, i) => i % 4 != 0)],
        All = [.. Times.Select(_ => true)];

    [Fact]
    public void WithNoCensoringTheyAreAProportionAMeanAndAQuantile()
    {
        foreach (double at in new[] { 0.5, 3, 12, 24, 40 })
            ShouldAgree(ForSurvival(Times, All, at), ForProportion(Times.Count(time => time > at), 60), 0.4);
        foreach (double horizon in new[] { 3, 12.5, 40 })
            ShouldAgree(ForRestrictedMean(Times, All, horizon), ForMean(Times.Select(time => Math.Min(time, horizon))), 2.9);
        foreach (double probability in new[] { 0.05, 0.3, 0.5, 0.97 })
            ShouldAgree(ForSurvivalQuantile(Times, All, probability), ForQuantile(Times, probability), 10.5);

        static void ShouldAgree(Likelihood actual, Likelihood expected, double theta)
        {
            actual.Estimate.ShouldBeNear(expected.Estimate, 1e-12);
            actual.With(Original()).ConfidenceInterval().ShouldBeNear(expected.With(Original()).ConfidenceInterval(), 1e-7);
            actual.With(Original()).Statistic(theta).ShouldBeNear(expected.With(Original()).Statistic(theta), 1e-6);
        }
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(3.2e16)]
    public void TheUnitOfTimeChangesOnlyTheScale(double unit)
    {
        Func<double, Likelihood>[] models =
        [
            u =>
                ForRestrictedMean(Times.Select(t => t * u), Events, 20 * u, Entries.Select(t => t * u))
                    .Profile([
                        [1 / u],
                    ]),
            u => ForSurvival(Times.Select(t => t * u), Events, 12 * u, Entries.Select(t => t * u)),
            u => ForSurvivalQuantile(Times.Select(t => t * u), Events, 0.5).Profile(median => median[0] / u),
        ];
        foreach (Func<double, Likelihood> model in models)
            model(unit).ConfidenceInterval().ShouldBeNear(model(1).ConfidenceInterval(), 1e-7);
    }

    [Fact]
    public void TheCurveWrittenOutAsAStatisticGivesTheSameUnderADesign()
    {
        double Survival(double[] w) =>
            Times
                .Where(time => time <= 12)
                .Distinct()
                .Aggregate(1.0, (height, time) =>
                    height
                    * (
                        1
                        - w.Where((_, i) => Events[i] && Times[i] == time).Sum()
                            / w.Where((_, i) => Entries[i] < time && time <= Times[i]).Sum()
                    )
                );
        static ConfidenceInterval Interval(Likelihood likelihood) =>
            likelihood
                .WeightedBy(Times.Select((_, i) => i % 7.0))
                .ClusteredBy(Times.Select((_, i) => i / 2))
                .ConfidenceInterval();

        Interval(ForSurvival(Times, Events, 12, Entries)).ShouldBeNear(Interval(ForStatistic(60, Survival)), 1e-6);
    }

    [Fact]
    public void AQuantileIsTestedByTheSurvivalThere()
    {
        Likelihood median = ForSurvivalQuantile(Times, Events, 0.5, Entries).With(Original());
        foreach (var (at, survival) in new[] { 6.5, 17.5 }.Zip(ForSurvivalCurve(Times, Events, [6.5, 17.5], Entries)))
            median.Statistic(at).ShouldBeNear(survival.With(Original()).Statistic(0.5), 1e-9);
    }

    [Fact]
    public void AMedianThatIsNotReachedHasOnlyALowerBoundAndIsNotExpanded()
    {
        Likelihood median = ForSurvivalQuantile(Ten, Ten.Select(t => t is 1 or 2 or 4), 0.5);
        ConfidenceInterval interval = median.ConfidenceInterval();
        (interval.Lower, interval.Upper, interval.Estimate).Should().Be((4, double.PositiveInfinity, double.PositiveInfinity));
        interval.Remarks.Should().ContainMatch("*not reached*");
        Likelihood both = ForIndependentSamples(median, ForSurvivalQuantile(Times, Events, 0.5));
        both.Estimate.Select(double.IsFinite).Should().Equal(false, true);
        both.Invoking(m => m.Compare(Comparisons.AllPairs()))
            .Should()
            .Throw<NotSupportedException>()
            .WithMessage("*ForRestrictedMean*");
        median.With(Calibration.Automatic()).ConfidenceInterval().Lower.Should().Be(4);
        median.Invoking(m => m.With(Calibration.Bootstrap(39)).ConfidenceInterval()).Should().Throw<NotSupportedException>();
    }

    [Fact]
    public void AFlatCurveAndACensoredEndAreRemarkedOn()
    {
        ConfidenceInterval flat = ForSurvivalQuantile(Ten, Ten.Select(t => t is <= 5 or 10), 0.5).ConfidenceInterval(),
            open = ForSurvivalQuantile(Ten, Ten.Select(t => t is <= 4 or 6 or 7), 0.5).ConfidenceInterval();
        flat.Estimate.Should().Be(7.5);
        flat.Remarks.Should().ContainMatch("*flat at 0.5 from 5 to 10*");
        open.Upper.Should().Be(double.PositiveInfinity);
        open.Remarks.Should().ContainMatch("*no upper end*");
    }

    [Fact]
    public void WithNoEventSurvivalIsAProportionOfThoseAtRisk()
    {
        ConfidenceInterval interval = ForSurvival(Ten, new bool[10], 5).ConfidenceInterval();
        interval.ShouldBeNear(ForProportion(6, 6).ConfidenceInterval(), 1e-12);
        interval.Remarks.Should().ContainMatch("*no event by 5*");
    }

    [Fact]
    public void AnEmptyRiskSetIsRemarkedOnOrRefused()
    {
        double[] late = [.. Ten.Select(t => t == 1 ? 0 : 1.5)];
        ForSurvival(Ten, Ten.Select(t => t > 1), 5, late)
            .ConfidenceInterval()
            .Remarks.Should()
            .ContainMatch("*at risk from 1 to 1.5*");
        ShouldRefuse(() => ForSurvival(Ten, Ten.Select(_ => true), 5, late), "entries", "*falls to 0 at 1*");
    }

    [Fact]
    public void BadInputNamesItsPlaceAndCause()
    {
        ShouldRefuse(() => ForSurvival([1, -2], [true, true], 1), "times", "*-2 at row 1*");
        ShouldRefuse(() => ForSurvival([1, double.NaN], [true, true], 1), "times", "*NaN*1*");
        ShouldRefuse(() => ForSurvival([1, 2], [true, true], 1, [0, 2]), "entries", "*row 1*before its time*");
        ShouldRefuse(() => ForSurvival([1, 2], [true, true], 1, [0]), "entries", "*2 rows*has 1*");
        ShouldRefuse(() => ForSurvival([1, 2], [true], 1), "events", "*1 value*2 rows*");
        ShouldRefuse(() => ForRestrictedMean(Ten, Ten.Select(t => t < 5), 11), "horizon", "*followed beyond 10*");
        ShouldRefuse(() => ForSurvivalQuantile(Ten, new bool[10], 0.5), "events", "*no event*");
    }

    private static void ShouldRefuse(Func<Likelihood> make, string argument, string message) =>
        make.Should().Throw<ArgumentException>().WithParameterName(argument).WithMessage(message);
}
