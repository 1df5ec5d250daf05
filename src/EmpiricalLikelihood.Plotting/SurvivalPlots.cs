using EmpiricalLikelihood.Plotting;
using ScottPlot;
using ScottPlot.Plottables;

namespace EmpiricalLikelihood;

/// <summary>Pictures of censored data, as extensions of ScottPlot's <c>plot.Add</c>.</summary>
public static class SurvivalPlots
{
    /// <summary>More steps or marks than these could not be told apart, and each step costs an interval.</summary>
    private const int MaxPoints = 200;

    private const float MarkSize = 8;

    /// <summary>
    /// Adds each group's Kaplan–Meier curve, with a mark at each censoring, in a band of the intervals of <see cref="Likelihood.ForSurvival"/>.
    /// The level holds at each time, not for the whole curve. At most 200 steps and marks are drawn for a group. It labels axes that have no label.
    /// </summary>
    /// <param name="add">A plot's <c>Add</c>.</param>
    /// <param name="times">When each row had its event or was censored.</param>
    /// <param name="events">True for an event, and false for a censoring.</param>
    /// <param name="groups">Each row's group; by default, there is one.</param>
    /// <param name="entries">When each row came under observation, if not at the start.</param>
    /// <param name="level">The confidence level, strictly between 0 and 1.</param>
    /// <returns>The curves, in the order in which the groups first occur.</returns>
    public static IReadOnlyList<Scatter> KaplanMeier(
        this PlottableAdder add,
        IEnumerable<double> times,
        IEnumerable<bool> events,
        IEnumerable<string>? groups = null,
        IEnumerable<double>? entries = null,
        double level = 0.95
    )
    {
        PlotGuard.RequireFont(add);
        double[] exits = [.. PlotGuard.NotNull(times, nameof(times))];
        bool[] failed = [.. PlotGuard.NotNull(events, nameof(events))];
        double[]? starts = entries?.ToArray();
        string[] names = [.. groups ?? exits.Select(_ => "Kaplan–Meier")];

        // All that can fail comes before the plot is touched, and an error counts the rows of all the groups.
        _ = Likelihood.ForSurvivalCurve(exits, failed, [], starts);
        if (names.Length != exits.Length || names.Contains(null))
            throw new ArgumentException("groups needs one label for each of the times, and none may be null.", nameof(groups));
        var curves = Enumerable.Range(0, exits.Length).GroupBy(i => names[i]).ToList();
        List<Step[]> steps = curves.ConvertAll(Steps);

        Scatter[] lines =
        [
            .. curves.Select((rows, k) => Draw(add, rows.Key, steps[k], TimesOf(rows, false), rows.Max(i => exits[i]))),
        ];
        SeriesStyle.Annotate(add.Plot, "Time", $"Survival, with a {SeriesStyle.Percent(level)} band");
        add.Plot.Axes.SetLimitsY(0, 1.02);
        return lines;

        double[] TimesOf(IEnumerable<int> rows, bool isEvent) =>
            Thin([.. rows.Where(i => failed[i] == isEvent).Select(i => exits[i]).Distinct().OrderBy(time => time)]);

        Step[] Steps(IEnumerable<int> rows)
        {
            double[] at = TimesOf(rows, true);
            IEnumerable<double>? own = starts is null ? null : rows.Select(i => starts[i]);
            IEnumerable<Step> later = Likelihood
                .ForSurvivalCurve(rows.Select(i => exits[i]), rows.Select(i => failed[i]), at, own)
                .Select(survival => survival.ConfidenceInterval(level))
                .Zip(at, (interval, time) => new Step(time, interval.Lower, interval.Estimate, interval.Upper));
            return [new(rows.Min(i => starts?[i] ?? 0), 1, 1, 1), .. later];
        }
    }

    private static double[] Thin(double[] times) =>
        times.Length <= MaxPoints
            ? times
            : [.. Enumerable.Range(1, MaxPoints).Select(k => times[(long)k * times.Length / MaxPoints - 1])];

    private static Scatter Draw(PlottableAdder add, string name, Step[] steps, double[] censored, double last)
    {
        SeriesStyle.Band(add, Along(step => step.Lower), Along(step => step.Upper));
        Scatter curve = SeriesStyle.Line(add, Along(step => step.Estimate), name);
        foreach (double time in censored)
            add.Marker(time, steps.Last(step => step.Time <= time).Estimate, MarkerShape.VerticalBar, MarkSize, curve.LineColor);
        return curve;

        IEnumerable<Coordinates> Along(Func<Step, double> height) =>
            from k in Enumerable.Range(0, steps.Length)
            from time in new[] { steps[k].Time, k + 1 < steps.Length ? steps[k + 1].Time : last }
            select new Coordinates(time, height(steps[k]));
    }

    private readonly record struct Step(double Time, double Lower, double Estimate, double Upper);
}
