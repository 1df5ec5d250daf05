using EmpiricalLikelihood.Tests.Data;

namespace EmpiricalLikelihood.Tests.Models;

public class NamedGroupTests
{
    private static readonly double[] Y = Examples.Y(Examples.Rows);
    private static readonly Dataset Table = Dataset
        .FromRecords(Y.Select((y, i) => new { y, arm = $"{"cab"[i % 3]}" }))
        .WithBaseline("arm", "b");
    private static readonly Likelihood Arms = Likelihood.ForGroups(Table, "arm", arm => Likelihood.ForMean(arm.Numbers("y")));

    [Fact]
    public void GroupsAreNamedInTheLevelsOrderAndTakeADesignInTheTablesOrder()
    {
        Likelihood means = Likelihood.ForGroupMeans(Y, Table.Labels("arm"));

        Arms.Names.Should().Equal("b", "a", "c");
        Arms.Compare(Comparisons.AgainstFirst()).Rows.Select(row => row.Name).Should().Equal("a - b", "c - b");
        Arms.WeightedBy(Y).Estimate.Reverse().ShouldBeNear(means.WeightedBy(Y).Estimate, 1e-12);
        Arms.CaseInfluence().ShouldBeNear(means.CaseInfluence(), 1e-8);
        Likelihood
            .ForGroups(Table, "arm", arm => Likelihood.ForLinearRegression(arm, "y ~ 1 + I(y^2)"))
            .Names.Take(2)
            .Should()
            .Equal("b.intercept", "b.I(y^2)");
        BadInputTests.Refused("data", "In group \"b\": values is constant*", () =>
            Likelihood.ForGroups(Table, "arm", arm => Likelihood.ForMean(new double[arm.RowCount]))
        );
    }

    [Fact]
    public void SeveralLiftsHoldAtOnce()
    {
        Likelihood lifts = Arms.Profile(("a", m => m[1] / m[0] - 1), ("c", m => m[2] / m[0] - 1));
        SummaryRow alone = Arms.Profile(m => m[2] / m[0] - 1).Summary().Rows[0],
            together = lifts.Compare(Comparisons.Each()).Rows[1];

        together.Name.Should().Be("c");
        together.Test.Statistic.ShouldBeNear(alone.Test.Statistic, 1e-8);
        together
            .Interval.Upper.Should()
            .BeInRange(alone.Interval.Upper + 0.01, lifts.Profile("c").ConfidenceInterval(0.975).Upper);
        lifts.Summary().Rows[1].Interval.ShouldBeNear(alone.Interval, 1e-8);
        lifts
            .With(LikelihoodMethod.Original())
            .Statistic(0, 0)
            .ShouldBeNear(Arms.With(LikelihoodMethod.Original()).TestEquality().Statistic, 1e-7);
        lifts.With(Calibration.Automatic(99)).Compare(Comparisons.Each()).Rows[1].Interval.ShouldBeNear(together.Interval, 0.2);
        BadInputTests.Refused("functions", "Function 1*determined*", () =>
            Arms.Profile(("up", m => m[1] / m[0]), ("down", m => m[0] / m[1]))
        );
    }
}
