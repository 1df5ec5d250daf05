using static EmpiricalLikelihood.Tests.Support.Examples;

namespace EmpiricalLikelihood.Tests.Data;

/// <summary>Absorbed factors, and levels that leave coefficients open.</summary>
public class PanelTests
{
    private static readonly Dataset Panel = Dataset.FromRecords(
        from i in Enumerable.Range(0, 120)
        let s = i / 6
        let t = i % 6
        let tr = s < 10 && t >= 3 ? 1 : 0
        select new
        {
            s,
            t,
            tr,
            y = Noise(s + 300) + 0.3 * t + tr + Noise(i) / 2,
            x = Noise(i + 7),
            size = s * 0.1 + 0.7,
            w = 1.0 + i % 4,
        }
    );

    [Fact]
    public void ADifferenceInDifferencesAbsorbsItsUnits()
    {
        ConfidenceInterval effect = Likelihood
            .ForLinearRegression(Panel, "y ~ tr + factor(t) | s")
            .Profile("tr")
            .ConfidenceInterval();

        effect.Estimate.Should().BeApproximately(1.038, 5e-4);

        // From a search over the clusters' weights in R, from 65 starts.
        effect.ShouldBeNear(0.6155, 1.4469, 2e-4);
        BadInputTests.Refused("clusters", "*\"s\"*| s*", () =>
            Likelihood.ForLinearRegression(Panel, "y ~ tr + factor(s) + factor(t)").ClusteredBy(Panel.Labels("s"))
        );
    }

    [Fact]
    public void AnAbsorbedFactorIsTheRegressionDemeanedByHand()
    {
        double[] groups = Panel.Numbers("s"),
            weights = Panel.Numbers("w");
        int[] pairs = [.. groups.Select(s => (int)s / 2)];
        var fit = Likelihood.ForLinearRegression(Panel, "y ~ x + tr | s");

        ShouldAgree(fit, ByHand(_ => 1).ClusteredBy(groups));
        ShouldAgree(fit.ClusteredBy(pairs), ByHand(_ => 1).ClusteredBy(pairs));
        ShouldAgree(
            fit.StratifiedBy(groups.Select(s => s % 2)).WeightedBy(weights),
            ByHand(i => weights[i]).WeightedBy(weights).ClusteredBy(groups).StratifiedBy(groups.Select(s => s % 2))
        );
        Assert.Throws<NotSupportedException>(() => fit.ClusteredBy(Panel.Labels("t")));
        Assert.Throws<NotSupportedException>(() => fit.Fitted(Panel));
        BadInputTests.Refused("data", "*\"size\" does not vary within*\"s\"*", () =>
            Likelihood.ForLinearRegression(Panel, "y ~ x + size | s")
        );
        BadInputTests.Refused("formula", "*instruments*", () => Likelihood.ForLinearRegression(Panel, "y ~ x + w | w + t"));

        Likelihood ByHand(Func<int, double> weight)
        {
            double[] Demeaned(string name) =>
                Panel.Numbers(name) is var v
                    ? [.. v.Select((value, i) => value - Rows(i).Sum(k => weight(k) * v[k]) / Rows(i).Sum(weight))]
                    : null;
            return Likelihood.ForLinearRegression(
                Demeaned("x").Zip(Demeaned("tr"), (a, b) => new[] { a, b }),
                Demeaned("y"),
                intercept: false
            );
        }

        static IEnumerable<int> Rows(int i) => Enumerable.Range(i / 6 * 6, 6);
        static void ShouldAgree(Likelihood actual, Likelihood expected) =>
            actual.Profile(1).ConfidenceInterval().ShouldBeNear(expected.Profile(1).ConfidenceInterval(), 1e-8);
    }

    [Fact]
    public void AnEmptyCellCostsItsTermADegree()
    {
        var all = Dataset.FromRecords(
            Enumerable
                .Range(0, 60)
                .Select(i => new
                {
                    a = $"{"pq"[i % 6 / 3]}",
                    b = $"{"uvw"[i % 3]}",
                    y = Noise(i),
                })
        );
        Dataset data = all.Where(Enumerable.Range(0, 60).Select(i => i % 6 > 0));
        var fit = Likelihood.ForLinearRegression(data, "y ~ a*b");

        fit.Names.Should().Equal("intercept", "a[q]", "b[v]", "b[w]", "a[q]:b[v]");
        fit.TestTerms().Rows[2].Test.DegreesOfFreedom.Should().Be(1);
        fit.Profile(0).Test(0).Remarks.Should().ContainMatch("No row has a[p]:b[u]*a[q]:b[w]*");
        fit.Fitted(data)
            .Take(5)
            .ShouldBeNear(Likelihood.ForGroupMeans(data.Numbers("y"), data.Labels("a").Zip(data.Labels("b"))).Estimate, 1e-9);
        fit.Compare(Comparisons.AllPairs("a:b")).Rows.Should().HaveCount(10);
        BadInputTests.Refused("rows", "Row 0*a[p]:b[u]*", () => fit.Predict(all));
    }

    [Theory]
    [InlineData("y ~ t + factor(t)", 6)]
    [InlineData("y ~ factor(t) + t", 6)]
    [InlineData("y ~ factor(day)", 6)]
    [InlineData("y ~ factor(school) + factor(s)", 20)]
    [InlineData("y ~ factor(school)/factor(s)", 20)]
    public void WhatRepeatsOnTheseLevelsIsLeftOut(string formula, int coefficients)
    {
        Dataset data = Panel
            .With("school", Panel.Numbers("s").Select(s => (int)s / 4))
            .With("day", Panel.Numbers("t").Select(t => DateTime.UnixEpoch.AddDays(t)))
            .With("unused", Enumerable.Range(0, 120).Select(i => i == 0 ? "x" : (object)i));

        Likelihood.ForLinearRegression(data, formula).Dimension.Should().Be(coefficients);
    }

    [Theory]
    [InlineData("a")]
    [InlineData("b")]
    public void ALevelWithNoEventsIsNamed(string baseline)
    {
        var data = Dataset.FromRecords(
            Enumerable
                .Range(0, 60)
                .Select(i => new
                {
                    site = $"{"abc"[i % 3]}",
                    t = i % 2,
                    y = i % 3 == 0 ? 0 : Math.Floor(3 + 2 * (i % 2) + Noise(i)),
                })
        );

        BadInputTests.Refused("data", "*\"site[a]\"*Where*", () =>
            Likelihood.ForGeneralizedLinearModel(data.WithBaseline("site", baseline), "y ~ site + t", GlmFamily.Poisson())
        );
    }
}
