namespace EmpiricalLikelihood;

public sealed partial class Likelihood
{
    /// <summary>The likelihood of the chance of outliving a time, from the Kaplan–Meier curve.</summary>
    /// <param name="times">When each row had its event or was censored, at least 0. An event comes before a censoring at the same time.</param>
    /// <param name="events">True for an event, and false for a censoring.</param>
    /// <param name="at">When survival is asked for. That must not be past the last one followed, unless the curve has reached 0.</param>
    /// <param name="entries">When each row came under observation, if not at the start. It is at risk after that.</param>
    public static Likelihood ForSurvival(
        IEnumerable<double> times,
        IEnumerable<bool> events,
        double at,
        IEnumerable<double>? entries = null
    ) => ForSurvivalCurve(times, events, [at], entries).First();

    /// <summary>As <see cref="ForSurvival"/>, at each of several times. The rows are sorted once, and each likelihood is made when it is reached.</summary>
    /// <inheritdoc cref="ForSurvival" path="/param"/>
    public static IEnumerable<Likelihood> ForSurvivalCurve(
        IEnumerable<double> times,
        IEnumerable<bool> events,
        IEnumerable<double> at,
        IEnumerable<double>? entries = null
    )
    {
        double[] points = [.. Guard.NotNull(at, nameof(at)).Select(time => Guard.AtLeast(time, 0, nameof(at)))];
        var (sets, column) = Censored(times, events, entries);
        return points.Select(time => Of(new KaplanMeier(sets, time, isArea: false), 1, column));
    }

    /// <summary>The likelihood of the mean time lived up to a horizon: the area under the Kaplan–Meier curve from 0 to there.</summary>
    /// <param name="times">As for <see cref="ForSurvival"/>.</param>
    /// <param name="events">True for an event, and false for a censoring.</param>
    /// <param name="horizon">Positive. It must not be past the last time followed, unless the curve has reached 0.</param>
    /// <param name="entries">As for <see cref="ForSurvival"/>.</param>
    public static Likelihood ForRestrictedMean(
        IEnumerable<double> times,
        IEnumerable<bool> events,
        double horizon,
        IEnumerable<double>? entries = null
    )
    {
        Guard.Positive(horizon, nameof(horizon));
        var (sets, column) = Censored(times, events, entries);
        return Of(new KaplanMeier(sets, horizon, isArea: true), horizon, column);
    }

    /// <summary>The likelihood of the time by which a share have had the event. If the curve does not fall that far, the estimate is +∞.</summary>
    /// <param name="times">As for <see cref="ForSurvival"/>.</param>
    /// <param name="events">True for an event, and false for a censoring.</param>
    /// <param name="probability">The share, strictly between 0 and 1: 0.5 for the median.</param>
    /// <param name="entries">As for <see cref="ForSurvival"/>.</param>
    public static Likelihood ForSurvivalQuantile(
        IEnumerable<double> times,
        IEnumerable<bool> events,
        double probability,
        IEnumerable<double>? entries = null
    )
    {
        Guard.Level(probability, nameof(probability));
        var (sets, column) = Censored(times, events, entries);
        var curve = new KaplanMeier(sets, double.PositiveInfinity, isArea: false);
        var space = new ParameterSpace([0], [double.PositiveInfinity]);
        return Of(new StatisticSubject(curve, space, units => SurvivalQuantileModel.Of(sets, units, probability)).Of(column));
    }

    /// <summary>The likelihood of a Cox model's coefficients, with Breslow's ties. The exponential of one is a hazard ratio.</summary>
    /// <param name="data">The columns that the formula names.</param>
    /// <param name="formula">
    /// "Surv(time, event) ~ a + b" or "Surv(entry, exit, event) ~ a + b", with terms as for <see cref="ForLinearRegression(Dataset, string)"/>.
    /// The event column is Boolean, or 1 for an event and 0 for a censoring.
    /// </param>
    /// <exception cref="ArgumentException">A coefficient runs off to infinity.</exception>
    public static Likelihood ForProportionalHazards(Dataset data, string formula) => OfFormula(data, formula, HazardsFit.Of);

    private static Likelihood Of(KaplanMeier statistic, double greatest, Sample times) =>
        Of(new StatisticSubject(statistic, new([0], [greatest])).Of(times), statistic.Names);

    private static (RiskSets, Sample) Censored(IEnumerable<double> times, IEnumerable<bool> events, IEnumerable<double>? entries)
    {
        Sample column = Column(times, nameof(times));
        Sample? starts = entries is null ? null : Column(entries, nameof(entries));
        InputReader.CheckRows(column.Rows.Count, nameof(times), (starts ?? column).Rows.Count, nameof(entries));
        bool[] flags = [.. InputReader.OneARow(events, nameof(events), column.Rows.Count, nameof(times), "value")];
        return (new(Values(column), flags, starts is null ? null : Values(starts), Refusal), column);

        static Exception Refusal(int column, string fault, int row, string advice)
        {
            string name = column == 0 ? nameof(times) : nameof(entries);
            return Failure.Argument(name, $"{name} {fault} at row {row} (counted from 0).{advice}");
        }
    }
}
