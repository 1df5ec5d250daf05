namespace EmpiricalLikelihood.Tests.Data;

public class FormulaModelTests
{
    private static readonly Dataset Table = FormulaReferenceTests.Table;

    private static readonly double[] X = Table.Numbers("x"),
        Y = Table.Numbers("y");

    /// <summary>The columns of x + a.</summary>
    private static readonly double[][] Dummies =
    [
        .. X.Zip(Table.Labels("a"), (x, a) => new[] { x, a == "low" ? 1 : 0, a == "mid" ? 1 : 0 }),
    ];

    private static Likelihood Additive => Likelihood.ForLinearRegression(Table, "y ~ x + a");

    [Fact]
    public void AFormulaHasTheIntervalsOfItsArrays()
    {
        Ends(Additive).Should().Equal(Ends(Likelihood.ForLinearRegression(Dummies, Y)));
        Ends(Likelihood.ForGeneralizedLinearModel(Table, "count ~ x + a + offset(z)", GlmFamily.Poisson()))
            .Should()
            .Equal(
                Ends(
                    Likelihood.ForGeneralizedLinearModel(
                        Dummies,
                        Table.Numbers("count"),
                        GlmFamily.Poisson(),
                        offset: Table.Numbers("z")
                    )
                )
            );
        Ends(Likelihood.ForLinearRegression(Table, "y ~ 1")).ShouldBeNear(Ends(Likelihood.ForMean(Y)), 1e-10);
    }

    [Fact]
    public void CountedOutcomesAreTheirRowsOfOnesAndZeros()
    {
        double[] successes = Table.Numbers("s"),
            failures = Table.Numbers("f");
        (int Row, int Won)[] trials =
        [
            .. Enumerable
                .Range(0, 120)
                .SelectMany(i =>
                    Enumerable.Repeat((i, 1), (int)successes[i]).Concat(Enumerable.Repeat((i, 0), (int)failures[i]))
                ),
        ];
        Likelihood counted = Likelihood.ForGeneralizedLinearModel(Table, "cbind(s, f) ~ x + a", GlmFamily.Binomial()),
            rows = Likelihood.ForGeneralizedLinearModel(
                trials.Select(t => Dummies[t.Row]),
                trials.Select(t => (double)t.Won),
                GlmFamily.Binomial()
            );

        Ends(counted).ShouldBeNear(Ends(rows), 1e-9);
        Ends(counted.ClusteredBy(Enumerable.Range(0, 120))).ShouldBeNear(Ends(rows.ClusteredBy(trials.Select(t => t.Row))), 1e-8);
        counted
            .Evaluate(counted.Estimate)
            .Weights.ShouldBeNear(successes.Zip(failures, (s, f) => (s + f) / trials.Length), 1e-12);
        counted.CaseInfluence().Should().HaveCount(120);
    }

    [Fact]
    public void ABaselineComesFirst()
    {
        var fit = Likelihood.ForLinearRegression(Table.WithBaseline("a", "mid").WithBaseline("dose", 10), "y ~ a + factor(dose)");
        fit.Names.Should().Equal("intercept", "a[High]", "a[low]", "dose[0.5]", "dose[2]");
        Likelihood Chance(Dataset data) => Likelihood.ForGeneralizedLinearModel(data, "won ~ x", GlmFamily.Binomial());
        Chance(Table.WithBaseline("won", "yes")).Estimate.ShouldBeNear(Chance(Table).Estimate.Select(b => -b), 1e-10);
        Chance(Table).Test(0, 0).Remarks.Should().ContainMatch("*won is \"yes\"*");
        Chance(Table.With("won", Table.Labels("won").Select(won => won == "yes")).WithBaseline("won", true))
            .Estimate.ShouldBeNear(Chance(Table).Estimate.Select(b => -b), 1e-10);
        Likelihood.ForLinearRegression(Table.WithBaseline("dose", 2.00m), "y ~ factor(dose)").Names[1].Should().Be("dose[0.5]");
        BadInputTests.Refused("data", "*no row left with its baseline*", () =>
            Likelihood.ForLinearRegression(
                Table
                    .WithBaseline("a", "mid")
                    .With("y", Y.Zip(Table.Labels("a"), (y, a) => a == "mid" ? double.NaN : y))
                    .WithoutMissing(),
                "y ~ a"
            )
        );
        BadInputTests.Refused("level", "*\"Mid\"*nearest is \"mid\"*", () => Table.WithBaseline("a", "Mid"));
    }

    [Fact]
    public void ANameKeepsAParameterOrAWholeTerm()
    {
        var fit = Likelihood
            .ForLinearRegression(Table, "y ~ a * x + factor(dose) + `body mass`")
            .With(LikelihoodMethod.Original());
        fit.Profile("a", "intercept").Names.Should().Equal("a[low]", "a[mid]", "intercept");
        fit.Profile("x : a").Names.Should().Equal("a[low]:x", "a[mid]:x");
        fit.Profile("dose").Names.Should().Equal(fit.Profile("factor(dose)").Names).And.HaveCount(2);
        fit.Profile("`body mass`").Names.Should().Equal("body mass");
        fit.InBlocks(2).Profile("a[mid]").Statistic(0).Should().Be(fit.Profile(2).InBlocks(2).Statistic(0));
        Likelihood.ForGroupMeans(Y, Table.Labels("b")).Profile("v").Names.Should().Equal("v");
        BadInputTests.Refused("names", "*\"body_mass\"*nearest is \"body mass\"*", () => fit.Profile("body_mass"));
        BadInputTests.Refused("names", "*\"a[low]\" twice*", () => fit.Profile("a", "a[low]"));
        BadInputTests.Refused("parameters", "parameters is empty*", () => fit.Profile());
    }

    [Fact]
    public void EachTermIsTestedGivenTheOthers()
    {
        var fit = Likelihood.ForLinearRegression(Table, "y ~ a * x").With(Alternative.Greater);
        TermTable table = fit.TestTerms();
        table.Rows.Select(row => (row.Name, row.Test.DegreesOfFreedom)).Should().Equal(("a", 2), ("x", 1), ("a:x", 2));
        table.Rows[2].Test.PValue.Should().Be(fit.With(Alternative.TwoSided).Profile(4, 5).Test(0, 0).PValue);
        table.Rows[0].Test.Remarks.Should().ContainMatch("Beside a:x*");
        Assert.Throws<NotSupportedException>(() => fit.Profile("a").TestTerms());
    }

    [Fact]
    public void ALevelOfOneRowCostsOnlyItsOwnTerm()
    {
        Dataset data = Table.With("a", Table.Labels("a").Select((level, i) => i == 7 ? "odd" : level));
        TermTable table = Likelihood.ForLinearRegression(data, "y ~ a + x").TestTerms();
        table.Rows.Select(row => row.Test is null).Should().Equal(true, false);
        $"{table}".Should().Contain("a has no test").And.Contain("counted from 0: 7");
    }

    [Theory]
    [InlineData("y ~ x + a")]
    [InlineData("y ~ 0 + x + a")]
    public void LevelsAreComparedWhateverTheCoding(string formula)
    {
        var fit = Likelihood.ForLinearRegression(Table, formula);
        Summary pairs = fit.Compare(Comparisons.AllPairs("a")),
            expected = Additive.Compare(
                Comparisons.Of([
                    [0, 0, 1, 0],
                    [0, 0, 0, 1],
                    [0, 0, -1, 1],
                ])
            );
        pairs.Rows.Select(row => row.Name).Should().Equal("low - High", "mid - High", "mid - low");
        foreach (var (row, other) in pairs.Rows.Zip(expected.Rows))
            row.Interval.ShouldBeNear(other.Interval, 2e-3);
        fit.Compare(Comparisons.AgainstFirst("a")).Rows.Should().HaveCount(2);
        fit.Compare(
                Comparisons.Of(
                    [
                        [1, -0.5, -0.5],
                    ],
                    "a"
                )
            )
            .Rows[0]
            .Estimate.ShouldBeNear(-(pairs.Rows[0].Estimate + pairs.Rows[1].Estimate) / 2, 1e-12);
        BadInputTests.Refused("comparisons", "*\"x\"*no levels*", () => fit.Compare(Comparisons.AllPairs("x")));
    }

    [Theory]
    [InlineData("y ~ a * b")]
    [InlineData("y ~ a:b")]
    public void AnInteractionsLevelsAreItsCells(string formula)
    {
        ILookup<string, double> cells = Table
            .Labels("a")
            .Zip(Table.Labels("b"), Y)
            .ToLookup(row => $"{row.First}:{row.Second}", row => row.Third);
        foreach (SummaryRow row in Likelihood.ForLinearRegression(Table, formula).Compare(Comparisons.AgainstFirst("a:b")).Rows)
            row.Estimate.ShouldBeNear(cells[row.Name.Split(' ')[0]].Average() - cells["High:u"].Average(), 1e-10);
    }

    [Fact]
    public void CellsBesideAnotherInteractionSayWhereTheyHold() =>
        Likelihood
            .ForLinearRegression(Table, "y ~ flag * b + flag * x")
            .Compare(Comparisons.AgainstFirst("flag:b"))
            .Rows[0]
            .Test.Remarks.Should()
            .ContainMatch("Beside flag:x*");

    [Fact]
    public void ErrorsNameColumns()
    {
        void Refused(string message, Dataset data, string formula, GlmFamily family = null) =>
            BadInputTests.Refused("data", message, () =>
                Likelihood.ForGeneralizedLinearModel(data, formula, family ?? GlmFamily.Gaussian())
            );

        Refused("*column \"twice\" is a linear function*", Table.With("twice", X.Select(x => 2 * x)), "y ~ x + twice");
        Refused("*column \"one\" is constant*\"- 1\"*", Table.With("one", X.Select(_ => 1)), "y ~ x + one");
        Refused(
            "*\"c[v]:b[v]\"*combination of levels*",
            Table.With("c", Table.Labels("b").Select((b, i) => i % 2 == 0 && b == "u" ? "v" : "u")),
            "y ~ c * b"
        );
        Refused("*\"c\" has only one level, \"k\"*", Table.With("c", X.Select(_ => "k")), "y ~ c");
        Refused("*\"when\" holds dates*days since*", Table.With("when", X.Select(x => DateTime.UnixEpoch.AddDays(x))), "y ~ .");
        Refused("*\"id\" holds neither*", Table.With("id", X.Select(_ => Guid.Empty)), "y ~ id");
        Refused(
            "*\"x\" is infinite at row 3*",
            Table.With("x", X.Select((x, i) => i == 3 ? double.PositiveInfinity : x)),
            "y ~ x"
        );
        Refused("\"x\" has -* at row*", Table, "x ~ z", GlmFamily.Poisson());
        Refused("*\"x\" has -* at row*count*", Table, "cbind(x, f) ~ z", GlmFamily.Binomial());
        Refused("*\"a\" is a category of 3 levels*", Table, "a ~ x", GlmFamily.Binomial());
        Refused(
            "*separation: \"x\" tells*where \"up\" is*",
            Table.With("up", X.Select(x => x > 0)),
            "up ~ z + x",
            GlmFamily.Binomial()
        );
        Dataset noneInMid = Table.With("events", Table.Labels("a").Select((a, i) => a == "mid" ? 0 : 1 + i % 3));
        Refused("*separation: \"a*mid*\" tells*", noneInMid, "events ~ x + a", GlmFamily.Poisson());
        double[] wave = [.. X.Select((_, i) => X.Average() + Math.Cos(i))];
        Dataset byBoth = Table.With("wave", wave).With("up", X.Zip(wave, (x, other) => x > other));
        Refused("*separation: a combination*", byBoth, "up ~ x + wave", GlmFamily.Binomial());
        Refused("*fits \"copy\" exactly*", Table.With("copy", X), "copy ~ x");
    }

    private static double[] Ends(Likelihood fit) =>
        [.. fit.ConfidenceIntervals().SelectMany(set => new[] { set.Lower, set.Upper })];
}
