using EmpiricalLikelihood.Plotting;
using ScottPlot;
using ScottPlot.Plottables;

namespace EmpiricalLikelihood;

/// <summary>Pictures of one parameter's likelihood, as extensions of ScottPlot's <c>plot.Add</c>.</summary>
public static class CurvePlots
{
    /// <summary>About one for every two pixels of a usual picture.</summary>
    private const int Points = 400;

    /// <summary>The picture's height in critical values: enough to show the curves part above the line.</summary>
    private const double Headroom = 2.5;

    /// <summary>Sets the height when no critical value gives one: about chi-square's at 95%.</summary>
    private const double UsualCriticalValue = 4;

    /// <summary>Each interval has a lane under the axis, thin enough to leave the picture to the curves.</summary>
    private const double LanesPerHeight = 30;

    /// <summary>The margin on each side, as a share of the intervals' span, in which the curves climb towards the top.</summary>
    private const double MarginShare = 0.35;

    /// <summary>
    /// Adds the statistic's curve for each method, with the critical value and, under the axis, each method's interval.
    /// It sets the axes' limits, labels them if they have no labels, and shows the legend.
    /// </summary>
    /// <param name="add">A plot's <c>Add</c>.</param>
    /// <param name="likelihood">A likelihood of one parameter.</param>
    /// <param name="methods">The methods to compare; by default, the likelihood's own.</param>
    /// <param name="level">The confidence level.</param>
    /// <returns>The curves, in the order of the methods.</returns>
    public static IReadOnlyList<Scatter> LikelihoodCurves(
        this PlottableAdder add,
        Likelihood likelihood,
        IEnumerable<LikelihoodMethod>? methods = null,
        double level = 0.95
    )
    {
        PlotGuard.RequireFont(add);
        PlotGuard.RequireDimension(likelihood, 1);
        Likelihood[] each = methods is null ? [likelihood] : [.. methods.Select(likelihood.With)];
        if (each.Length == 0)
            throw new ArgumentException("methods is empty.", nameof(methods));

        // All that can fail comes before the plot is touched.
        ConfidenceInterval[] intervals = [.. each.Select(l => l.ConfidenceInterval(level))];
        double[] criticals = [.. each.Select(l => l.ConfidenceRegion(level).CriticalValue).Where(Window.IsFinite).Distinct()];
        Window window = Frame(likelihood, intervals);
        double top = Headroom * criticals.Select(Math.Abs).Where(c => c > 0).DefaultIfEmpty(UsualCriticalValue).Max(),
            lane = top / LanesPerHeight;
        Coordinates[][] curves = [.. each.Select(l => Trace(l, window, 2 * top))];

        var lines = new List<Scatter>();
        for (int m = 0; m < each.Length; m++)
        {
            lines.Add(SeriesStyle.Line(add, curves[m], each[m].Method.ToString()));
            foreach (ConfidenceInterval piece in intervals[m].Pieces)
                AddBar(add, piece, window, -(m + 1) * lane, lines[m]);
        }
        foreach (double critical in criticals)
        {
            IHasLegendText line = AddCriticalValue(add, likelihood, critical, window);
            if (critical == criticals[0])
                line.LegendText = $"{SeriesStyle.Percent(level)} critical value";
        }

        add.Plot.Axes.SetLimits(window.Left, window.Right, -(each.Length + 1) * lane, top);
        SeriesStyle.Annotate(add.Plot, likelihood.Names[0], "-2 log R");
        return lines;
    }

    /// <summary>
    /// The finite ends of the intervals with a margin. If there are none, the extended interval gives the scale. It also stands in
    /// for a one-sided interval's other end, which is the edge of the space and may be far from the curve.
    /// </summary>
    private static Window Frame(Likelihood likelihood, ConfidenceInterval[] intervals)
    {
        Likelihood Plain() => likelihood.With(Calibration.ChiSquare()).With(Alternative.TwoSided);
        ConfidenceInterval Usual() => Plain().With(LikelihoodMethod.Extended()).ConfidenceInterval();

        double[] ends = likelihood.Alternative switch
        {
            Alternative.Greater => [.. intervals.Select(interval => interval.Lower), .. Window.Landmarks(Usual())],
            Alternative.Less => [.. intervals.Select(interval => interval.Upper), .. Window.Landmarks(Usual())],
            _ => [.. intervals.SelectMany(Window.Landmarks)],
        };
        if (ends.Where(Window.IsFinite).Distinct().Count() > 1)
            return Window.Around(ends, MarginShare);
        ConfidenceInterval usual = Usual();
        double width = usual.Upper - usual.Lower;
        return Window.Around([.. ends, usual.Estimate - width, usual.Estimate + width], MarginShare);
    }

    /// <summary>A one-sided critical value has the sign of the evidence, and meets the curve on only one side of the estimate.</summary>
    private static IHasLegendText AddCriticalValue(PlottableAdder add, Likelihood likelihood, double critical, Window window)
    {
        if (likelihood.Alternative == Alternative.TwoSided)
            return add.HorizontalLine(critical, 1, SeriesStyle.Guide);
        double edge = (likelihood.Alternative == Alternative.Greater) == (critical >= 0) ? window.Left : window.Right;
        LinePlot line = add.Line(window.Clamp(likelihood.Estimate[0]), Math.Abs(critical), edge, Math.Abs(critical));
        (line.LineColor, line.LineWidth) = (SeriesStyle.Guide, 1);
        return line;
    }

    /// <summary>An infinite statistic is drawn as a wall that leaves the top of the picture.</summary>
    private static Coordinates[] Trace(Likelihood likelihood, Window window, double ceiling)
    {
        var thetas = Enumerable.Range(0, Points + 1).Select(i => window.Left + (window.Right - window.Left) * i / Points);
        return [.. thetas.Select(theta => new Coordinates(theta, Math.Min(ceiling, likelihood.Statistic(theta))))];
    }

    /// <summary>An unbounded interval runs off the side, with no mark at that end.</summary>
    private static void AddBar(PlottableAdder add, ConfidenceInterval interval, Window window, double height, Scatter curve)
    {
        LinePlot bar = add.Line(window.Clamp(interval.Lower), height, window.Clamp(interval.Upper), height);
        (bar.LineColor, bar.LineWidth, bar.LinePattern) = (curve.LineColor, SeriesStyle.LineWidth, curve.LinePattern);
        foreach (double end in new[] { interval.Lower, interval.Upper }.Where(Window.IsFinite))
            add.Marker(end, height, MarkerShape.FilledCircle, 7, curve.LineColor);
    }
}
