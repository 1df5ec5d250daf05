using System.Globalization;
using EmpiricalLikelihood.Plotting;
using ScottPlot;
using ScottPlot.Plottables;

namespace EmpiricalLikelihood;

/// <summary>Pictures of a fitted model, as extensions of ScottPlot's <c>plot.Add</c>.</summary>
public static class ModelPlots
{
    /// <summary>Where a band or a stem has no end, it is drawn beyond the finite values by this share of their span.</summary>
    private const double MarginShare = 0.1;

    /// <summary>More numbers than these would hide one another.</summary>
    private const int LabelledCases = 3;

    private const float MarkSize = 6;

    /// <summary>
    /// Adds a formula's fitted mean along one column of some new rows, in a band of their <see cref="Likelihood.Predict"/> intervals.
    /// The level holds at each point, not for the whole curve. It labels axes that have no label.
    /// </summary>
    /// <param name="add">A plot's <c>Add</c>.</param>
    /// <param name="likelihood">A model that was given by a formula.</param>
    /// <param name="rows">At least two points, with the other predictors held at values of your choice.</param>
    /// <param name="column">The column of numbers along the horizontal axis.</param>
    /// <param name="level">The confidence level, strictly between 0 and 1.</param>
    /// <returns>The curve. The band is the polygon that was added before it.</returns>
    public static Scatter FittedCurve(
        this PlottableAdder add,
        Likelihood likelihood,
        Dataset rows,
        string column,
        double level = 0.95
    )
    {
        PlotGuard.RequireFont(add);
        double[] x = PlotGuard.NotNull(rows, nameof(rows)).Numbers(PlotGuard.NotNull(column, nameof(column)));
        if (x.Length < 2 || !Array.TrueForAll(x, Window.IsFinite))
            throw new ArgumentException($"A curve needs rows with at least two values of {column}, all finite.", nameof(rows));
        IReadOnlyList<ConfidenceInterval> means = PlotGuard.NotNull(likelihood, nameof(likelihood)).Predict(rows, level);
        var points = x.Zip(means, (place, mean) => (X: place, Mean: mean)).OrderBy(point => point.X).ToArray();
        const string Advice = "Hold the other predictors fixed, and add a curve for each setting.";
        if (points.GroupBy(point => point.X).Any(same => same.Any(point => point.Mean.Estimate != same.First().Mean.Estimate)))
            throw new ArgumentException($"rows has different means at one value of {column}. {Advice}", nameof(rows));
        Window window = Window.Around([.. points.SelectMany(point => Window.Landmarks(point.Mean))], MarginShare);

        SeriesStyle.Band(add, Along(mean => mean.Lower), Along(mean => mean.Upper));
        Scatter curve = SeriesStyle.Line(add, Along(mean => mean.Estimate), $"Fit, {SeriesStyle.Percent(level)} band");
        string name = points[0].Mean.Name;
        SeriesStyle.Annotate(add.Plot, column, name.Substring(0, name.LastIndexOf('[')));
        return curve;

        IEnumerable<Coordinates> Along(Func<ConfidenceInterval, double> height) =>
            points
                .Where(point => point.Mean.Pieces.Count > 0)
                .Select(point => new Coordinates(point.X, window.Clamp(height(point.Mean))));
    }

    /// <summary>
    /// Adds a stem for each value of <see cref="Likelihood.CaseInfluence"/>, and numbers the three highest. An infinite one reaches above
    /// the others, and says so. It labels axes that have no label.
    /// </summary>
    /// <param name="add">A plot's <c>Add</c>.</param>
    /// <param name="likelihood">The likelihood.</param>
    /// <returns>The stems.</returns>
    public static LollipopPlot CaseInfluence(this PlottableAdder add, Likelihood likelihood)
    {
        PlotGuard.RequireFont(add);
        IReadOnlyList<double> influence = PlotGuard.NotNull(likelihood, nameof(likelihood)).CaseInfluence();
        Window window = Window.Around([0, .. influence], MarginShare);
        LollipopPlot stems = add.Lollipop(influence.Select((value, i) => new Coordinates(i, window.Clamp(value))));
        (stems.Color, stems.MarkerSize) = (SeriesStyle.Next(add.Plot).Color, MarkSize);
        IEnumerable<int> ranked = Enumerable.Range(0, influence.Count).OrderByDescending(i => influence[i]);
        foreach (int i in ranked.Where((i, rank) => rank < LabelledCases || double.IsInfinity(influence[i])))
        {
            string text = i.ToString(CultureInfo.InvariantCulture) + (double.IsInfinity(influence[i]) ? " (infinite)" : "");
            var label = add.Text(text, i, window.Clamp(influence[i]));
            (label.LabelAlignment, label.OffsetY) = (Alignment.LowerCenter, -MarkSize);
        }
        SeriesStyle.Label(add.Plot, "Row or cluster, counted from 0", "Statistic at the estimate without it");
        add.Plot.Axes.SetLimits(-1, influence.Count, 0, (1 + MarginShare) * window.Right);
        return stems;
    }
}
