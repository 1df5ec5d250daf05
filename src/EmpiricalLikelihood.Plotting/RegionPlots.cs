using EmpiricalLikelihood.Plotting;
using ScottPlot;
using ScottPlot.Plottables;
using static System.FormattableString;

namespace EmpiricalLikelihood;

/// <summary>
/// Pictures of two parameters, as extensions of ScottPlot's <c>plot.Add</c>. Each that takes a likelihood labels the axes
/// if they have no labels, and shows the legend.
/// </summary>
public static class RegionPlots
{
    /// <summary>A corner every two degrees looks smooth.</summary>
    private const int Points = 180;

    /// <summary>Adds a shaded confidence region.</summary>
    /// <param name="add">A plot's <c>Add</c>.</param>
    /// <param name="likelihood">A likelihood of two parameters.</param>
    /// <param name="level">The confidence level.</param>
    /// <exception cref="InvalidOperationException">The region is unbounded or empty.</exception>
    public static Polygon ConfidenceRegion(this PlottableAdder add, Likelihood likelihood, double level = 0.95)
    {
        PlotGuard.RequireFont(add);
        PlotGuard.RequireDimension(likelihood, 2);
        Coordinates[] outline = Outline(likelihood, level);
        var (color, pattern) = SeriesStyle.Next(add.Plot);

        Polygon region = add.Polygon(outline);
        (region.FillColor, region.LineColor) = (color.WithAlpha(0.12), color);
        (region.LinePattern, region.LineWidth) = (pattern, SeriesStyle.LineWidth);
        region.LegendText = $"{likelihood.Method} {SeriesStyle.Percent(level)}";
        Annotate(add, likelihood);
        return region;
    }

    /// <summary>Adds contours of the statistic: the boundaries of the regions at several levels.</summary>
    /// <param name="add">A plot's <c>Add</c>.</param>
    /// <param name="likelihood">A likelihood of two parameters.</param>
    /// <param name="levels">The confidence levels; if none, 0.5, 0.9, 0.95 and 0.99.</param>
    /// <returns>The contours, in the order of the levels.</returns>
    /// <exception cref="InvalidOperationException">A region is unbounded or empty.</exception>
    public static IReadOnlyList<Scatter> LikelihoodContours(
        this PlottableAdder add,
        Likelihood likelihood,
        params double[] levels
    )
    {
        PlotGuard.RequireFont(add);
        PlotGuard.RequireDimension(likelihood, 2);
        if (PlotGuard.NotNull(levels, nameof(levels)).Length == 0)
            levels = [0.5, 0.9, 0.95, 0.99];
        Coordinates[][] outlines = [.. levels.Select(level => Outline(likelihood, level))];
        Scatter[] contours = [.. outlines.Zip(levels, Contour)];
        Annotate(add, likelihood);
        return contours;

        Scatter Contour(Coordinates[] outline, double level) =>
            SeriesStyle.Line(add, [.. outline, outline[0]], SeriesStyle.Percent(level));
    }

    /// <summary>Adds the estimate as a marker.</summary>
    /// <param name="add">A plot's <c>Add</c>.</param>
    /// <param name="likelihood">A likelihood of two parameters.</param>
    public static Marker Estimate(this PlottableAdder add, Likelihood likelihood)
    {
        PlotGuard.RequireFont(add);
        PlotGuard.RequireDimension(likelihood, 2);
        Marker marker = add.Marker(likelihood.Estimate[0], likelihood.Estimate[1], MarkerShape.FilledDiamond, 11, Colors.Black);
        marker.LegendText = "Estimate";
        Annotate(add, likelihood);
        return marker;
    }

    /// <summary>Adds observations and their convex hull, outside which the original likelihood of their mean is infinite.</summary>
    /// <param name="add">A plot's <c>Add</c>.</param>
    /// <param name="rows">The observations, two finite values a row.</param>
    /// <returns>The observations' markers.</returns>
    public static Scatter DataWithHull(this PlottableAdder add, IEnumerable<double[]> rows)
    {
        PlotGuard.RequireFont(add);
        Coordinates[] points = [.. PlotGuard.NotNull(rows, nameof(rows)).Select(Point)];
        if (points.Length == 0)
            throw new ArgumentException("rows is empty.", nameof(rows));

        Scatter hull = add.ScatterLine(ConvexHull(points), SeriesStyle.Guide);
        hull.LegendText = "Convex hull";
        Scatter data = add.ScatterPoints(points, Colors.Black);
        (data.MarkerShape, data.MarkerSize, data.MarkerLineWidth, data.LegendText) = (MarkerShape.OpenCircle, 7, 1.5f, "Data");
        TickLabels.Apply(add.Plot);
        return data;

        static Coordinates Point(double[] row, int i) =>
            row is [var x, var y] && new Coordinates(x, y) is { AreReal: true } point
                ? point
                : throw new ArgumentException(Invariant($"rows must have two finite values at row {i}."), nameof(rows));
    }

    private static void Annotate(PlottableAdder add, Likelihood likelihood) =>
        SeriesStyle.Annotate(add.Plot, likelihood.Names[0], likelihood.Names[1]);

    private static Coordinates[] Outline(Likelihood likelihood, double level) =>
        likelihood.ConfidenceRegion(level).Outline(Points) is { Count: > 0 } outline
            ? [.. outline.Select(point => new Coordinates(point[0], point[1]))]
            : throw new InvalidOperationException(
                "The known parameter space cuts the whole region away, so there is nothing to draw."
            );

    /// <summary>The convex hull as a closed path, by Andrew's monotone chain.</summary>
    private static Coordinates[] ConvexHull(Coordinates[] points)
    {
        var sorted = points.OrderBy(point => point.X).ThenBy(point => point.Y).ToList();
        return [.. Chain(sorted), .. Chain(Enumerable.Reverse(sorted)).Skip(1)];

        static List<Coordinates> Chain(IEnumerable<Coordinates> ordered)
        {
            var chain = new List<Coordinates>();
            foreach (Coordinates c in ordered)
            {
                while (chain is [.., var a, var b] && (b.X - a.X) * (c.Y - b.Y) <= (b.Y - a.Y) * (c.X - b.X))
                    chain.RemoveAt(chain.Count - 1);
                chain.Add(c);
            }
            return chain;
        }
    }
}
