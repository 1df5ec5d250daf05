using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using ScottPlot;
using ScottPlot.Plottables;
using ScottPlot.TickGenerators;
using SkiaSharp;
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

    [Theory]
    [InlineData(0, 1)]
    [InlineData(-2, 1)]
    [InlineData(1500, 0.3)]
    [InlineData(1.7e9, 0.1)]
    [InlineData(-1.7e9, 1e-3)]
    [InlineData(1.7e18, 1e7)]
    [InlineData(0, 1e-20)]
    [InlineData(-2e-20, 1e-20)]
    [InlineData(1e-20, 1e-26)]
    [InlineData(0, 1e30)]
    public void EachTickIsLabelledWithItsOwnValue(double offset, double scale)
    {
        double[][] rows = [.. Rows.Select(row => row.Select(x => offset + scale * x).ToArray())];
        var pair = Likelihood.ForMean(rows);
        Action<PlottableAdder>[] pictures =
        [
            add => add.LikelihoodCurves(pair.Profile(0)),
            add => add.ConfidenceRegion(pair),
            add => add.LikelihoodContours(pair),
            add => add.DataWithHull(rows),
        ];
        foreach (Action<PlottableAdder> draw in pictures)
        {
            using var plot = new Plot();
            draw(plot.Add);
            plot.RenderInMemory(760, 460);
            (plot.Axes.Bottom.Max - plot.Axes.Bottom.Min).Should().BeInRange(scale, 20 * scale);
            ShouldReadTrue(plot.Axes.Bottom);
            ShouldReadTrue(plot.Axes.Left);
        }
    }

    [Fact]
    public void TheCallersOwnTickLabelsAreKept()
    {
        using var plot = new Plot();
        plot.Axes.Bottom.TickGenerator = new NumericAutomatic { LabelFormatter = _ => "mine" };
        plot.Add.ConfidenceRegion(Pair);
        plot.RenderInMemory(400, 300);
        MajorTicks(plot.Axes.Bottom).Should().NotBeEmpty().And.OnlyContain(tick => tick.Label == "mine");
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void WithNoFontEveryPictureNamesAPackageToInstall(bool forTitle)
    {
        using var plot = new Plot();
        using SKTypeface blank = FontWithNoCharacters();
        (forTitle ? plot.Axes.Bottom.Label : plot.Axes.Bottom.TickLabelStyle).Font = blank;
        Action[] pictures =
        [
            () => plot.Add.LikelihoodCurves(Pair.Profile(0)),
            () => plot.Add.ConfidenceRegion(Pair),
            () => plot.Add.LikelihoodContours(Pair),
            () => plot.Add.Estimate(Pair),
            () => plot.Add.Intervals(Pair.Summary()),
            () => plot.Add.DataWithHull(Rows),
        ];
        foreach (Action draw in pictures)
            draw.Should().Throw<InvalidOperationException>().WithMessage("*fonts-dejavu-core*");
        plot.GetPlottables().Should().BeEmpty();
    }

    private static Tick[] MajorTicks(IAxis axis) => [.. axis.TickGenerator.Ticks.Where(tick => tick.IsMajor)];

    private static void ShouldReadTrue(IAxis axis)
    {
        Tick[] ticks = MajorTicks(axis);
        ticks.Select(tick => tick.Label).Should().HaveCountGreaterThan(1).And.OnlyHaveUniqueItems();
        double spacing = ticks[1].Position - ticks[0].Position;
        foreach (Tick tick in ticks)
            double.Parse(tick.Label, CultureInfo.InvariantCulture).Should().BeApproximately(tick.Position, spacing / 100);
    }

    /// <summary>The default font without its character map and glyph names: as blank as Skia's stand-in for no font.</summary>
    private static SKTypeface FontWithNoCharacters()
    {
        SKTypeface font = Fonts.GetTypeface(Fonts.Default, bold: false, italic: false);
        using SKStreamAsset stream = font.OpenStream();
        var file = new byte[stream.Length];
        stream.Read(file, file.Length);
        foreach (string table in new[] { "cmap", "post" })
        {
            byte[] content = font.GetTableData(BinaryPrimitives.ReadUInt32BigEndian(Encoding.ASCII.GetBytes(table)));
            file.AsSpan(file.AsSpan().IndexOf(content), content.Length).Clear();
        }
        using var data = SKData.CreateCopy(file);
        return SKTypeface.FromData(data);
    }
}
