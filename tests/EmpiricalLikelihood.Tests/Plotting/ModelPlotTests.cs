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
    public void EachGroupHasItsStepsItsBandAndItsCensoringMarks()
    {
        using var plot = new Plot();
        double[] times = [1, 2, 3, 4, 2, 5, 6];
        bool[] events = [true, false, true, false, true, true, false];
        var curves = plot.Add.KaplanMeier(times, events, ["a", "a", "a", "a", "b", "b", "b"]);
        curves.Select(curve => curve.LegendText).Should().Equal("a", "b");
        curves[0].Data.GetScatterPoints().Select(point => point.X).Should().Equal(0, 1, 1, 3, 3, 4);
        curves[0]
            .Data.GetScatterPoints()
            .Select(point => point.Y)
            .ToArray()
            .ShouldBeNear([1, 1, 0.75, 0.75, 0.375, 0.375], 1e-12);
        plot.GetPlottables<ScottPlot.Plottables.Polygon>()
            .First()
            .Coordinates[4]
            .Y.Should()
            .Be(Likelihood.ForSurvival(times[..4], events[..4], 3).ConfidenceInterval().Lower);
        plot.GetPlottables<ScottPlot.Plottables.Marker>().Select(mark => mark.X).Should().Equal(2, 4, 6);
        Assert.Throws<ArgumentException>("groups", () => plot.Add.KaplanMeier(times, events, ["a"]));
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

    [Theory]
    [InlineData(0.25, 4, "0.2 0.5 1 2 5")]
    [InlineData(0.92, 1.3, "0.9 1 1.1 1.2 1.3")]
    [InlineData(0.001, 1000, "0.001 0.01 0.1 1 10 100 1,000")]
    public void RatiosStandOnALogarithmicAxis(double lower, double upper, string labels)
    {
        using var plot = new Plot();
        var test = new HypothesisTest(1, 1, 0.3);
        var bars = plot.Add.RatioIntervals(new Summary([new(new(lower, upper, 1), test), new(new(-1, upper, 1), test)]));

        (bars[0][0].Start.X, bars[0][0].End.X).Should().Be((Math.Log10(lower), Math.Log10(upper)));
        bars[1][0].Start.X.Should().BeInRange(plot.Axes.Bottom.Min, Math.Log10(lower) - 1e-3);
        plot.RenderInMemory();
        string.Join(" ", plot.Axes.Bottom.TickGenerator.Ticks.Select(tick => tick.Label)).Should().Be(labels);
    }
}
