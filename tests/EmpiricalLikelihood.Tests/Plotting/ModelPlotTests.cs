using EmpiricalLikelihood.Tests.Data;
using ScottPlot;

namespace EmpiricalLikelihood.Tests.Plotting;

public class ModelPlotTests
{
    private static readonly Likelihood Fit = Likelihood.ForGeneralizedLinearModel(
        FormulaReferenceTests.Table,
        "count ~ x",
        GlmFamily.Poisson()
    );

    [Fact]
    public void ACurveRunsInOrderWithinItsBand()
    {
        using var plot = new Plot();
        var curve = plot.Add.FittedCurve(Fit, Dataset.FromColumns(("x", new[] { 1, -1, 0 })), "x", 0.9);
        IReadOnlyList<ConfidenceInterval> means = Fit.Predict(Dataset.FromColumns(("x", new[] { -1, 0, 1 })), 0.9);
        var band = plot.GetPlottables<ScottPlot.Plottables.Polygon>().Single();
        curve.Data.GetScatterPoints().Should().Equal(means.Select((mean, i) => new Coordinates(i - 1, mean.Estimate)));
        band.Coordinates.Select(point => point.Y)
            .Should()
            .Equal([.. means.Select(mean => mean.Lower), .. means.Reverse().Select(mean => mean.Upper)]);
        (plot.Axes.Bottom.Label.Text, plot.Axes.Left.Label.Text).Should().Be(("x", "count"));
        Assert.Throws<ArgumentException>("rows", () => plot.Add.FittedCurve(Fit, FormulaReferenceTests.Table, "dose"));
    }

    [Fact]
    public void InfluenceHasAStemACaseAndNumbersTheHighest()
    {
        using var plot = new Plot();
        IReadOnlyList<double> influence = Fit.CaseInfluence();
        plot.Add.CaseInfluence(Fit).Coordinates.Select(point => point.Y).Should().Equal(influence);
        plot.GetPlottables<ScottPlot.Plottables.Text>()
            .Select(label => label.LabelText)
            .Should()
            .HaveCount(3)
            .And.StartWith($"{influence.ToList().IndexOf(influence.Max())}");
    }
}
