using EmpiricalLikelihood.Plotting;
using ScottPlot;
using ScottPlot.Plottables;

namespace EmpiricalLikelihood;

/// <summary>A picture of a table's intervals, as an extension of ScottPlot's <c>plot.Add</c>.</summary>
public static class IntervalPlots
{
    /// <summary>The margin on each side, as a share of the finite values' span: enough to tell an unbounded end from the others.</summary>
    private const double MarginShare = 0.15;

    /// <summary>How far into the margin an arrow stands, so that the frame does not cut it.</summary>
    private const double ArrowShare = 0.8;

    private const float MarkSize = 10;

    /// <summary>
    /// Adds each row's interval and estimate on a line of its own, the first at the top. An unbounded end is an arrowhead, and an
    /// empty set has no bar. It sets the axes' limits, names the lines, and labels the horizontal axis if it has no label.
    /// </summary>
    /// <param name="add">A plot's <c>Add</c>.</param>
    /// <param name="summary">A table from <c>Summary</c> or <c>Compare</c>, or your own.</param>
    /// <param name="reference">Where to draw a vertical guide, such as 1 for ratios; null for none.</param>
    /// <returns>For each row, a bar for each piece of its set. Row k, counted from 0, is at height −k.</returns>
    public static IReadOnlyList<IReadOnlyList<LinePlot>> Intervals(
        this PlottableAdder add,
        Summary summary,
        double? reference = 0
    ) => Draw(add, summary, reference, value => value);

    /// <summary>
    /// The same on a logarithmic axis, for ratios: a half and a double are equally far from 1. An end at or below 0 is an arrowhead.
    /// </summary>
    /// <param name="add">A plot's <c>Add</c>.</param>
    /// <param name="summary">A table of ratios.</param>
    /// <param name="reference">Where to draw a vertical guide, above 0; null for none.</param>
    /// <returns>The bars, whose horizontal coordinates are logarithms to the base 10.</returns>
    public static IReadOnlyList<IReadOnlyList<LinePlot>> RatioIntervals(
        this PlottableAdder add,
        Summary summary,
        double? reference = 1
    )
    {
        const string Fault = "which has no logarithm. Use Intervals.";
        if (PlotGuard.NotNull(summary, nameof(summary)).Rows.FirstOrDefault(row => row.Estimate < 0) is { } negative)
            throw new ArgumentException($"summary has a negative estimate for {negative.Name}, {Fault}", nameof(summary));

        IReadOnlyList<LinePlot>[] bars = Draw(add, summary, reference, value => Math.Log10(Math.Max(0, value)));
        TickLabels.ApplyLogarithmic(add.Plot.Axes.Bottom);
        return bars;
    }

    private static IReadOnlyList<LinePlot>[] Draw(
        PlottableAdder add,
        Summary summary,
        double? reference,
        Func<double, double> place
    )
    {
        PlotGuard.RequireFont(add);
        ConfidenceInterval[] sets = [.. PlotGuard.NotNull(summary, nameof(summary)).Rows.Select(row => row.Interval)];
        const string Rule = "reference must be finite and on the axis, or null for no guide.";
        if (reference is { } value && !Window.IsFinite(place(value)))
            throw new ArgumentOutOfRangeException(nameof(reference), Rule);
        IEnumerable<double> marks = sets.SelectMany(Window.Landmarks).Append(reference ?? double.NaN);
        Window window = Window.Around(marks.Select(place), MarginShare);
        Window arrows = window.Inset((1 - ArrowShare) * MarginShare / (1 + 2 * MarginShare));
        if (reference is { } guide)
            add.VerticalLine(place(guide), 1, SeriesStyle.Guide);

        Color color = SeriesStyle.Next(add.Plot).Color;
        IReadOnlyList<LinePlot>[] bars = [.. sets.Select((set, k) => AddRow(add, set, -k, arrows, color, place))];
        add.Plot.Axes.Left.SetTicks([.. sets.Select((_, k) => (double)-k)], [.. sets.Select(Name)]);
        add.Plot.Axes.SetLimits(window.Left, window.Right, 0.5 - sets.Length, 0.5);
        string levels = string.Join(" or ", sets.Select(set => SeriesStyle.Percent(set.Level)).Distinct());
        SeriesStyle.Label(add.Plot, $"Estimate and {levels} interval", "");
        return bars;
    }

    private static LinePlot[] AddRow(
        PlottableAdder add,
        ConfidenceInterval set,
        double height,
        Window arrows,
        Color color,
        Func<double, double> place
    )
    {
        var bars = new List<LinePlot>();
        foreach (ConfidenceInterval piece in set.Pieces)
        {
            LinePlot bar = add.Line(arrows.Clamp(place(piece.Lower)), height, arrows.Clamp(place(piece.Upper)), height);
            (bar.LineColor, bar.LineWidth) = (color, SeriesStyle.LineWidth);
            bars.Add(bar);
            foreach (double end in new[] { place(piece.Lower), place(piece.Upper) })
            {
                Marker mark = add.Marker(arrows.Clamp(end), height, MarkerShape.VerticalBar, MarkSize, color);
                mark.MarkerLineWidth = SeriesStyle.LineWidth;
                if (double.IsInfinity(end))
                    mark.MarkerStyle.CustomRenderer = new Arrowhead(Math.Sign(end));
            }
        }
        if (Window.IsFinite(place(set.Estimate)))
            add.Marker(place(set.Estimate), height, MarkerShape.FilledDiamond, MarkSize, Colors.Black);
        return [.. bars];
    }

    /// <summary>What has no place on the axis is said in words.</summary>
    private static string Name(ConfidenceInterval set)
    {
        string estimate = Window.IsFinite(set.Estimate) ? "" : FormattableString.Invariant($" (estimate {set.Estimate})");
        return double.IsNaN(set.Lower) ? $"{set.Name} ({(set.IsEmpty ? "empty" : "not found")}){estimate}" : set.Name + estimate;
    }
}
