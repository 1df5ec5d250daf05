namespace EmpiricalLikelihood.Tests.Data;

public class PredictTests
{
    private static readonly Dataset Table = FormulaReferenceTests.Table;

    private static readonly Dataset Rows = Dataset.FromColumns(
        ("z", new[] { 0.1, 0.2 }),
        ("a", new[] { "mid", "High" }),
        ("x", new[] { 1, -2 })
    );

    [Fact]
    public void ALinearMeanIsAContrast()
    {
        var fit = Likelihood.ForLinearRegression(Table, "y ~ x * a").ClusteredBy(Enumerable.Range(0, 120).Select(i => i % 40));
        IReadOnlyList<ConfidenceInterval> means = fit.Predict(Rows, 0.9);
        means[0]
            .ShouldBeNear(
                fit.Profile([
                        [1.0, 1, 0, 1, 0, 1],
                    ])
                    .ConfidenceInterval(0.9),
                1e-12
            );
        means[1]
            .ShouldBeNear(
                fit.Profile([
                        [1.0, -2, 0, 0, 0, 0],
                    ])
                    .ConfidenceInterval(0.9),
                1e-12
            );
        (means[1].Name, means[1].Sampling).Should().Be(("y[1]", "40 clusters"));
    }

    [Theory]
    [InlineData(Alternative.TwoSided)]
    [InlineData(Alternative.Greater)]
    [InlineData(Alternative.Less)]
    public void AMeanIsTheInverseLinkOfTheLinearPredictor(Alternative alternative)
    {
        var fit = Likelihood.ForGeneralizedLinearModel(Table, "count ~ x + a + offset(z)", GlmFamily.Poisson()).With(alternative);
        ConfidenceInterval mean = fit.Predict(Rows)[0],
            expected = fit.Profile([
                    [1.0, 1, 0, 1],
                ])
                .ConfidenceInterval();
        new[] { mean.Lower, mean.Estimate, mean.Upper }
            .Should()
            .Equal(Math.Exp(expected.Lower + 0.1), Math.Exp(expected.Estimate + 0.1), Math.Exp(expected.Upper + 0.1));
    }

    [Fact]
    public void AFallingLinkTurnsTheSidesRoundAndStopsAtItsPole()
    {
        var fit = Likelihood.ForGeneralizedLinearModel(Table, "y ~ x", GlmFamily.Gamma());
        ConfidenceInterval bound = fit.With(Alternative.Greater).Predict(Rows)[0];
        bound.Lower.ShouldBeNear(fit.Predict(Rows, 0.9)[0].Lower, 1e-9);
        (bound.Upper, bound.Alternative).Should().Be((double.PositiveInfinity, Alternative.Greater));

        ConfidenceInterval far = fit.Predict(Dataset.FromColumns(("x", new[] { -0.99 * fit.Estimate[0] / fit.Estimate[1] })))[0];
        far.Lower.Should().BeInRange(1, far.Estimate);
        far.Upper.Should().Be(double.PositiveInfinity);
        fit.Predict(Dataset.FromColumns(("x", new[] { 1000 })))[0]
            .Remarks.Should()
            .ContainMatch("The fitted mean is impossible*");
    }

    [Fact]
    public void ExtremeRowsStillHaveAnswers()
    {
        Dataset rows = Dataset.FromColumns(("x", new[] { 0, 1000 }));
        IReadOnlyList<ConfidenceInterval> means = Likelihood
            .ForGeneralizedLinearModel(Table, "won ~ 0 + x", GlmFamily.Binomial())
            .Predict(rows);
        means.Select(mean => (mean.Lower, mean.Upper)).Should().Equal((0.5, 0.5), (1, 1));
        Likelihood
            .ForLinearRegression(Table, "y ~ 1")
            .Predict(rows)[1]
            .ShouldBeNear(Likelihood.ForMean(Table.Numbers("y")).ConfidenceInterval(), 1e-10);
    }

    [Fact]
    public void RowsThatTheModelCannotPlaceAreRefused()
    {
        var fit = Likelihood.ForLinearRegression(Table, "y ~ x + a");
        BadInputTests.Refused("rows", "*\"a\" has the level \"Low\" at row 1*nearest is \"low\"*", () =>
            fit.Predict(Rows.With("a", new[] { "mid", "Low" }))
        );
        BadInputTests.Refused("rows", "*\"x\" is missing a value at row 0*", () =>
            fit.Predict(Rows.With("x", new double?[] { null, 1 }))
        );
        BadInputTests.Refused("rows", "*\"x\" holds values of type String*", () =>
            fit.Predict(Rows.With("x", new[] { "1", "2" }))
        );
        BadInputTests.Refused("rows", "*no column \"a\"*", () => fit.Predict(Dataset.FromColumns(("x", new[] { 1 }))));
        Assert.Throws<NotSupportedException>(() => Examples.Named("Linear regression").Predict(Rows));
    }
}
