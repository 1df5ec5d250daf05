namespace EmpiricalLikelihood.Tests.Calibrations;

/// <summary>A category that resamples miss, or draw only once, must cost no other parameter anything.</summary>
public class RareCategoryTests
{
    private static readonly int[] Rows = [.. Enumerable.Range(0, 120)];

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void ASlopeHasNoSingularResamples(int rare)
    {
        Likelihood linear = Likelihood.ForLinearRegression(Table(rare), "y ~ g + x"),
            poisson = Likelihood.ForGeneralizedLinearModel(Table(rare), "count ~ g + x", GlmFamily.Poisson());
        foreach (Likelihood model in new[] { linear, poisson, linear.ClusteredBy(Rows.Select(i => i % 30)) })
        {
            Likelihood bootstrap = model.With(Calibration.Bootstrap(199));
            bootstrap.Profile("x").CountSingularResamples().Should().Be(0);
            bootstrap.Profile("x").ConfidenceRegion().CriticalValue.Should().BeInRange(2.5, 6);
            bootstrap.Profile("g[z]").CountSingularResamples().Should().BeGreaterThan(30);
        }
    }

    [Fact]
    public void ALevelWithOneRowTakesNoShareOfAFamilysLevel()
    {
        foreach (Calibration calibration in new[] { Calibration.ChiSquare(), Calibration.Bootstrap(199) })
        {
            Likelihood model = Likelihood.ForLinearRegression(Table(1), "y ~ g + x").With(calibration);
            Summary pairs = model.Compare(Comparisons.AllPairs("g"));
            pairs.Rows[0].Interval.ShouldBeNear(model.Profile("g[b]").ConfidenceInterval(), 1e-6);
            pairs.Rows[1].Interval.Upper.Should().Be(double.PositiveInfinity);
        }
    }

    [Fact]
    public void ARowThatIsAWholeLevelHasInfiniteInfluenceWhateverTheBaseline()
    {
        var counts = Dataset.FromColumns(
            ("g", "abbbccc".Select(level => $"{level}")),
            ("x", new[] { 1, 1, 2, 3, 1, 2, 3 }),
            ("s", new[] { 5, 6, 9, 12, 8, 13, 14 }),
            ("f", new[] { 15, 14, 11, 8, 12, 7, 6 })
        );
        foreach (string baseline in new[] { "a", "b", "c" })
        {
            Likelihood
                .ForGeneralizedLinearModel(counts.WithBaseline("g", baseline), "cbind(s, f) ~ g + x", GlmFamily.Binomial())
                .CaseInfluence()
                .Select(double.IsFinite)
                .Should()
                .Equal(false, true, true, true, true, true, true);
        }
    }

    private static Dataset Table(int rare) =>
        Dataset.FromColumns(
            ("x", Rows.Select(i => Math.Sin(i))),
            ("y", Rows.Select(i => Math.Sin(i) + Math.Cos(2.7 * i))),
            ("count", Rows.Select(i => 1 + i * 7 % 5)),
            (
                "g",
                Rows.Select(i =>
                    i < rare ? "z"
                    : i % 2 == 0 ? "a"
                    : "b"
                )
            )
        );
}
