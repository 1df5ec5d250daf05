using ScottPlot;
using ScottPlot.Panels;
using ScottPlot.Plottables;

namespace EmpiricalLikelihood.Plotting;

/// <summary>What every picture shares. A series differs from the others in its dashes as well as its colour.</summary>
internal static class SeriesStyle
{
    /// <summary>The width of a series' line, by which <see cref="Next"/> tells it from a guide.</summary>
    public const float LineWidth = 2;

    private const double BandOpacity = 0.2;

    /// <summary>Okabe and Ito's colours, which stay distinct under the common kinds of colour blindness.</summary>
    private static readonly Color[] Palette = Color.FromHex([
        "#0072B2",
        "#D55E00",
        "#009E73",
        "#CC79A7",
        "#E69F00",
        "#56B4E9",
        "#000000",
    ]);

    private static readonly LinePattern[] Patterns =
    [
        LinePattern.Solid,
        new([9, 4], 0, "Long dashes"),
        new([2, 3], 0, "Dots"),
        new([9, 3, 2, 3], 0, "Dashes and dots"),
        new([4, 3], 0, "Short dashes"),
    ];

    public static Color Guide { get; } = Color.FromHex("#666666");

    /// <summary>The next series' colour and dashes, counted from the thick lines already in the plot's legend.</summary>
    public static (Color Color, LinePattern Pattern) Next(Plot plot)
    {
        int index = plot.GetPlottables()
            .Count(p => p is IHasLine { LineWidth: LineWidth } and IHasLegendText { LegendText.Length: > 0 });
        return (Palette[index % Palette.Length], Patterns[index % Patterns.Length]);
    }

    /// <summary>Fills between two edges, in the colour of the line that is added next.</summary>
    public static void Band(PlottableAdder add, IEnumerable<Coordinates> lower, IEnumerable<Coordinates> upper)
    {
        Polygon band = add.Polygon(lower.Concat(upper.Reverse()).ToArray());
        (band.FillColor, band.LineWidth) = (Next(add.Plot).Color.WithAlpha(BandOpacity), 0);
    }

    public static Scatter Line(PlottableAdder add, IEnumerable<Coordinates> points, string legend)
    {
        var (color, pattern) = Next(add.Plot);
        Scatter line = add.ScatterLine(points.ToArray(), color);
        (line.LineWidth, line.LinePattern, line.LegendText) = (LineWidth, pattern, legend);
        return line;
    }

    /// <summary>Labels axes that have no label yet, and puts the legend where it hides nothing.</summary>
    public static void Annotate(Plot plot, string horizontal, string vertical)
    {
        Label(plot, horizontal, vertical);
        if (!plot.Axes.GetPanels().OfType<LegendPanel>().Any())
            plot.ShowLegend(Edge.Right);
    }

    /// <summary>Labels axes that have no label yet.</summary>
    public static void Label(Plot plot, string horizontal, string vertical)
    {
        TickLabels.Apply(plot);
        if (string.IsNullOrEmpty(plot.Axes.Bottom.Label.Text))
            plot.XLabel(horizontal);
        if (string.IsNullOrEmpty(plot.Axes.Left.Label.Text))
            plot.YLabel(vertical);
    }

    public static string Percent(double level) => FormattableString.Invariant($"{100 * level:0.####}%");
}
