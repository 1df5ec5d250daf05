using ScottPlot;
using ScottPlot.Plottables;

namespace EmpiricalLikelihood.Tests.Plotting;

public class QuestionPlotTests
{
    private static readonly double[] First = [4, 7, 8, 10, 12, 13, 15, 17, 18, 20],
        Second = [2, 4, 16, 18, 14, 26, 20, 32, 42, 31];
    private static readonly Likelihood Means = Likelihood.ForIndependentSamples(
        Likelihood.ForMean(First),
        Likelihood.ForMean(Second)
    );
    private static readonly Likelihood Medians = Likelihood.ForIndependentSamples(
        Likelihood.ForQuantile(First, 0.5),
        Likelihood.ForQuantile(Second, 0.5)
    );
    private static readonly Likelihood Risks = Likelihood.ForIndependentSamples(
        Likelihood.ForProportion(0, 20),
        Likelihood.ForProportion(6, 20)
    );
    private static readonly Likelihood InPieces = Likelihood.ForMean([-1.0, 2, 3, -2, 1]).Profile(m => 1 / m[0]);
    private static readonly Likelihood RiskRatio = Risks.Profile(p => p[1] / p[0]);

    [Fact]
    public void EachComparisonHasItsOwnNamedLine()
    {
        Summary table = Likelihood.ForGroupMeans([.. First, .. Second], "aaaaaaabbbbbbccccccc").Compare(Comparisons.AllPairs());
        using var plot = new Plot();
        var bars = plot.Add.Intervals(table);
        plot.RenderInMemory(400, 300);

        bars.Select(row => (row.Single().Start, row.Single().End))
            .Should()
            .Equal(
                table.Rows.Select((row, k) => (new Coordinates(row.Interval.Lower, -k), new Coordinates(row.Interval.Upper, -k)))
            );
        Names(plot).Should().Equal("b - a", "c - a", "c - b");
        plot.GetPlottables<VerticalLine>().Single().X.Should().Be(0);
        plot.Axes.Bottom.Label.Text.Should().Be("Estimate and 95% interval");
    }

    [Fact]
    public void AwkwardSetsStayInsideTheFrame()
    {
        Likelihood[] each =
        [
            InPieces.WithNames("pieces"),
            Means.Profile(0).With(Alternative.Less).WithNames("bound"),
            Means.Profile(0).Within([30], [40]).WithNames("cut"),
            RiskRatio.WithNames("ratio"),
        ];
        using var plot = new Plot();
        var bars = plot.Add.Intervals(new(each.Select(one => one.Summary().Rows[0])), reference: null);
        plot.RenderInMemory(400, 300);

        bars.Select(row => row.Count).Should().Equal(2, 1, 0, 1);
        Names(plot).Should().Equal("pieces", "bound", "cut (empty)", "ratio (estimate Infinity)");
        bars[0][0].End.X.Should().Be(InPieces.ConfidenceInterval().Gaps[0][0]);
        Marker[] marks = [.. plot.GetPlottables<Marker>()];
        marks.Should().OnlyContain(mark => plot.Axes.Bottom.Min < mark.X && mark.X < plot.Axes.Bottom.Max);
        marks.Count(mark => mark.MarkerStyle.CustomRenderer is not null).Should().Be(4);
        plot.GetPlottables<VerticalLine>().Should().BeEmpty();
    }

    [Fact]
    public void BadArgumentsAreNamed()
    {
        using var plot = new Plot();
        Assert.Throws<ArgumentNullException>("summary", () => plot.Add.Intervals(null!));
        Assert.Throws<ArgumentOutOfRangeException>("reference", () => plot.Add.Intervals(Means.Summary(), double.NaN));
        plot.GetPlottables().Should().BeEmpty();
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    public void CurvesOfFunctionsShowTheirEnds(int which)
    {
        Likelihood likelihood = new[]
        {
            Means.Profile(m => m[1] / m[0] - 1),
            Medians.Profile(q => q[1] - q[0]),
            InPieces,
            RiskRatio,
            Risks.Profile(p => p[1] - p[0]),
            Likelihood.ForVariance(First).Profile(v => Math.Sqrt(v[0])),
        }[which];
        using var plot = new Plot();
        plot.Add.LikelihoodCurves(likelihood)[0].Data.GetScatterPoints().Should().OnlyContain(point => point.AreReal);
        plot.GetPlottables<Marker>()
            .Should()
            .NotBeEmpty()
            .And.OnlyContain(end => plot.Axes.Bottom.Min < end.X && end.X < plot.Axes.Bottom.Max);
    }

    [Theory]
    [InlineData(Alternative.Greater, 0.95)]
    [InlineData(Alternative.Less, 0.95)]
    [InlineData(Alternative.Greater, 0.2)]
    public void AOneSidedCriticalValueMeetsTheCurveOnlyAtTheBound(Alternative alternative, double level)
    {
        Likelihood rare = Likelihood.ForProportion(20, 10_000).With(alternative);
        ConfidenceInterval set = rare.ConfidenceInterval(level);
        double bound = alternative == Alternative.Greater ? set.Lower : set.Upper;
        using var plot = new Plot();
        plot.Add.LikelihoodCurves(rare, level: level);

        LinePlot line = plot.GetPlottables<LinePlot>().Single(one => one.LegendText.Length > 0);
        line.Start.X.Should().Be(set.Estimate);
        Math.Sign(line.End.X - bound).Should().Be(Math.Sign(bound - set.Estimate));
        line.End.Y.ShouldBeNear(rare.Statistic(bound), 1e-8);
        plot.Axes.Bottom.Max.Should().BeLessThan(0.01);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void RegionsOfTwoSamplesHaveTheirBoundary(int which)
    {
        Likelihood pair = new[]
        {
            Means,
            Risks,
            Likelihood.ForIndependentSamples(Means.Profile(m => m[1] / m[0]), Likelihood.ForVariance(First)),
        }[which];
        using var plot = new Plot();
        Coordinates corner = plot.Add.ConfidenceRegion(pair).Coordinates[20];
        pair.Test(corner.X, corner.Y).PValue.ShouldBeNear(0.05, 1e-6);
    }

    private static IEnumerable<string> Names(Plot plot) => plot.Axes.Left.TickGenerator.Ticks.Select(tick => tick.Label);
}
