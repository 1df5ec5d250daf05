namespace EmpiricalLikelihood.Tests.Models;

public class ProportionalHazardsTests
{
    private static readonly Dataset Data = Dataset.FromRecords(
        from i in Enumerable.Range(0, 60)
        let time = 1.0 + i * 7 % 13 + i % 3
        select new
        {
            Time = time,
            Entry = i % 5 * time / 6,
            Died = i % 4 != 0,
            Code = i % 4 == 0 ? 1 : 2,
            X = i * 5 % 11,
            G = "abc"[i % 3].ToString(),
            Safe = i % 8 == 0 ? "yes" : "no",
            Order = -time,
            Weight = 1 + i % 4,
        }
    );

    [Fact]
    public void TheFitAndItsRobustErrorsAreThoseOfRsCoxph()
    {
        Likelihood fit = Likelihood
            .ForProportionalHazards(Data, "Surv(Entry, Time, Died) ~ X + G + offset(X * X / 100)")
            .WeightedBy(Data.Numbers("Weight"));
        fit.Names.Should().Equal("X", "G[b]", "G[c]");
        fit.Estimate.ShouldBeNear([-0.0599770864864, -0.4942317840407, -0.9956562164632], 1e-9);
        fit.StandardErrors().ShouldBeNear([0.035909781057, 0.257410312742, 0.387219902843], 1e-5);
    }

    [Fact]
    public void AnEndThatOnlyAnotherStartFindsIsRemarkedOn()
    {
        var random = new Random(122);
        double[] Draw(Func<double> one) => [.. Enumerable.Range(0, 25).Select(_ => one())];
        double[] x = Draw(() => -Math.Log(random.NextDouble())),
            z = Draw(() => random.Next(2)),
            lives = Draw(() => -Math.Log(random.NextDouble()));
        var data = Dataset.FromColumns(
            ("x", x),
            ("z", z),
            ("t", lives.Zip(z, (life, k) => life / (1 + k))),
            ("e", Draw(() => random.NextDouble() < 0.65 ? 1 : 0))
        );
        Likelihood fit = Likelihood.ForProportionalHazards(data, "Surv(t, e) ~ x + z").WeightedBy(x.Select((_, i) => i % 4.0));
        fit.Profile(0).ConfidenceInterval().Remarks.Should().ContainMatch("*more than one local minimum*");
    }

    [Fact]
    public void TermsLevelsAndRatiosAgreeWithTheCoefficients()
    {
        Likelihood fit = Likelihood.ForProportionalHazards(Data, "Surv(Time, Died) ~ X + G"),
            rebased = Likelihood.ForProportionalHazards(Data.WithBaseline("G", "b"), "Surv(Time, Died) ~ I(1e6 * X + 1e9) + G");
        fit.TestTerms().Rows[1].Test.Statistic.ShouldBeNear(rebased.Profile("G").Test(0, 0).Statistic, 1e-6);
        fit.Compare(Comparisons.AllPairs("G")).Rows[2].Test.Statistic.ShouldBeNear(rebased.Profile(2).Test(0).Statistic, 1e-6);
        fit.Profile(b => Math.Exp(b[1]))
            .ConfidenceInterval()
            .Upper.ShouldBeNear(Math.Exp(fit.Profile(1).ConfidenceInterval().Upper), 1e-7);
        fit.Invoking(m => m.Fitted(Data)).Should().Throw<NotSupportedException>();
    }

    [Fact]
    public void AnEmptyCellOfBaselinesCostsOnlyItsRedundantCoefficient()
    {
        string[] g = Data.Labels("G"),
            h = [.. g.Select((level, i) => level == "a" || i % 2 == 0 ? "v" : "u")];
        Dataset data = Data.With("H", h).With("Cell", g.Zip(h, string.Concat));
        Likelihood crossed = Likelihood.ForProportionalHazards(data, "Surv(Time, Died) ~ G * H + X"),
            cells = Likelihood.ForProportionalHazards(data, "Surv(Time, Died) ~ Cell + X");
        crossed.Names.Should().Equal("G[b]", "G[c]", "H[v]", "X", "G[b]:H[v]");
        crossed.Estimate[3].ShouldBeNear(cells.Estimate[4], 1e-8);
        crossed.Profile("X").Test(0).Remarks.Should().Contain(remark => remark.Contains("G[c]:H[v] redundant"));
    }

    [Theory]
    [InlineData("Surv(Time, Died) ~ X + Safe", "*coefficient of Safe[yes] runs off*")]
    [InlineData("Surv(Time, Died) ~ X + Order", "*coefficient of Order runs off*")]
    [InlineData("Surv(Time, Code) ~ X", "*Code*has 2 at row 1*Boolean*")]
    [InlineData("Surv(Order, Died) ~ X", "*Order*row 0*at least 0*")]
    [InlineData("Surv(Time, Entry, Died) ~ X", "*Time*row 0*before its time*")]
    [InlineData("Surv(Time, Died) ~ 1", "*at least one term*")]
    [InlineData("Time ~ X", "*Surv(time, event)*")]
    public void AModelWithNoAnswerIsRefusedByName(string formula, string message) =>
        Data.Invoking(data => Likelihood.ForProportionalHazards(data, formula))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage(message);
}
