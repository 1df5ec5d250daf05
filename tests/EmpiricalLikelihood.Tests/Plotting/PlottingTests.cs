using ScottPlot;
using ScottPlot.Plottables;
using static EmpiricalLikelihood.LikelihoodMethod;

namespace EmpiricalLikelihood.Tests.Plotting;

public class PlottingTests
{
    private static readonly double[][] Rows =
    [
        [0, 0],
        [4, 0],
        [4, 3],
        [0, 3],
        [1, 1],
        [2, 0],
    ];
    private static readonly Likelihood Pair = Likelihood.ForMean(Rows).WithNames("width", "height");

    [Fact]
    public void CurvesFollowTheStatisticEvenWhereItIsInfiniteOrBounded()
    {
        using var plot = new Plot();
        IReadOnlyList<Scatter> curves = plot.Add.LikelihoodCurves(Pair.Profile(0), [Extended(), Original(), Adjusted()]);

        Coordinates point = curves[0].Data.GetScatterPoints()[150];
        point.Y.Should().Be(Pair.Profile(0).Statistic(point.X));
        curves.Select(curve => curve.LegendText).Should().Equal("EEL", "OEL", "AEL");
        curves.Select(curve => curve.LineColor).Should().OnlyHaveUniqueItems();
        curves.SelectMany(curve => curve.Data.GetScatterPoints()).Should().OnlyContain(p => p.AreReal);
        plot.Axes.Bottom.Label.Text.Should().Be("width");
        plot.GetImageBytes(400, 300, ImageFormat.Png)[1..4].Should().Equal("PNG"u8.ToArray());
    }

    [Fact]
    public void RegionsAndContoursLieAtTheirCriticalValues()
    {
        using var plot = new Plot();
        plot.XLabel("mine");
        Coordinates corner = plot.Add.ConfidenceRegion(Pair, 0.9).Coordinates[7];
        Coordinates point = plot.Add.LikelihoodContours(Pair, 0.5, 0.99)[1].Data.GetScatterPoints()[30];
        plot.Add.Estimate(Pair).Location.X.Should().Be(Pair.Estimate[0]);

        Pair.Test(corner.X, corner.Y).PValue.ShouldBeNear(0.1, 1e-9);
        Pair.Test(point.X, point.Y).PValue.ShouldBeNear(0.01, 1e-9);
        (plot.Axes.Bottom.Label.Text, plot.Axes.Left.Label.Text).Should().Be(("mine", "height"));
        plot.GetSvgXml(400, 300).Should().Contain("<svg");
    }

    [Fact]
    public void TheHullHasOnlyCorners()
    {
        using var plot = new Plot();
        plot.Add.DataWithHull(Rows);
        plot.GetPlottables<Scatter>()
            .First()
            .Data.GetScatterPoints()
            .Should()
            .Equal(new(0, 0), new(4, 0), new(4, 3), new(0, 3), new(0, 0));
    }

    [Fact]
    public void ARefusalLeavesThePlotAsItWas()
    {
        using var plot = new Plot();
        Assert.Throws<ArgumentException>("likelihood", () => plot.Add.LikelihoodCurves(Pair));
        Assert.Throws<ArgumentException>("rows", () => plot.Add.DataWithHull([
                [1, 2],
                [3],
            ]));
        Assert.Throws<InvalidOperationException>(() => plot.Add.LikelihoodContours(Pair.With(Adjusted()), 0.1, 0.99));
        plot.GetPlottables().Should().BeEmpty();
    }
}
