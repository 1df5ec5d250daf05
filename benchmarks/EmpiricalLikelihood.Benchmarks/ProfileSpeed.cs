using static EmpiricalLikelihood.Benchmarks.ProfileWorkload;

namespace EmpiricalLikelihood.Benchmarks;

/// <summary>What profiles cost in time and memory, each against its limit.</summary>
internal static class ProfileSpeed
{
    private const int Large = 100_000,
        Arm = 1_000_000;

    private static readonly Row[] Rows =
    [
        new("intervals", "Linear regression, 100,000 × 10, all intervals", 200, () => Units(LinearIntervals(Large, 10))),
        new("summary", "Linear regression, 100,000 × 10, Summary", 500, () => Units(LinearSummary(Large, 10))),
        new("logistic", "Logistic, 100,000 × 10, Summary", 700, () => Units(LogisticSummary(Large, 10))),
        new("poisson", "Poisson, 40 × 3, Summary", 6000, () => Units(PoissonSummary(40, 3))),
        new("variance", "Variance of 200,000, Summary", 100, () => Units(VarianceSummary(200_000))),
        new("slope", "One slope of 1,000 × 5, bootstrap", 30_000, () => Units(ResampledSlope(1000, 5))),
        new("difference", "Two samples of 20,000, mostly zero, bootstrap", 12_000, () => Units(ResampledDifference(20_000))),
        new("summary-memory", "Allocation of the 100,000 × 10 Summary", 10, () => OverData(LinearSummary(Large, 10))),
        new("slope-memory", "Allocation of that calibration at 10,000 × 5", 1, () => ForEachReplicate(ResampledSlope(10_000, 5))),
        new("difference-memory", "Allocation of the difference's calibration", 1, () =>
            ForEachReplicate(ResampledDifference(20_000))
        ),
        new("growth", "The Summary, from 100,000 rows to a million", 15, Growth),
        new("intervals-50", "Linear regression, 100,000 × 50, all intervals", null, () => Units(LinearIntervals(Large, 50))),
        new("lift", "Lift of a mean", 60, () => Units(Question.Lift(Arm).Interval)),
        new("ratios", "Lift of a ratio of means", 100, () => Units(Question.LiftOfRatios(Arm).Interval)),
        new("quantiles", "Difference of 95th percentiles", 1.5, OverSorting),
        new("lift-bootstrap", "Percentile bootstrap of the lift", null, () => Bootstrap(Question.Lift(Arm))),
        new("ratios-bootstrap", "The same of the lift of ratios", null, () => Bootstrap(Question.LiftOfRatios(Arm))),
        new("quantiles-bootstrap", "The same of the percentiles", null, () => Bootstrap(Question.Percentiles(Arm))),
        new("pairs", "All pairs of 20 groups of 100", 1, () => Seconds(Question.AllPairs(20, 100))),
        new("survey", "A million weighted rows in 1,000 strata of clusters, all intervals", 3, () =>
            Compare(DependenceSpeed.Regressions(), "times the plain one")
        ),
        new("reader", "A million rows from a reader", 3, () => Growing(TableSpeed.Reading, Arm, "times reading them")),
        new("firms", "100,000 rows in 10,000 absorbed firms", 3, () =>
            Growing(TableSpeed.Absorbing, Large, "times the plain regression")
        ),
        new("marginal", "A logistic marginal effect, 10,000 × 30", 5, () =>
            Growing(n => TableSpeed.Averaging(n, GlmFamily.Binomial()), 10_000, "times a coefficient")
        ),
        new("marginal-linear", "The same in a linear regression", 5, () =>
            Growing(n => TableSpeed.Averaging(n, GlmFamily.Gaussian()), 10_000, "times a coefficient")
        ),
        new("automatic-mean", "Automatic calibration of a mean", 3, () => OverChiSquare((x, _) => Likelihood.ForMean(x))),
        new("automatic-lift", "The same of a lift", 3, () =>
            OverChiSquare(
                (x, y) =>
                    Likelihood.ForIndependentSamples(Likelihood.ForMean(x), Likelihood.ForMean(y)).Profile(m => m[1] / m[0] - 1)
            )
        ),
        new("automatic-slope", "The same of a slope", 3, () =>
            OverChiSquare((x, y) => Likelihood.ForLinearRegression(x, y).Profile(1))
        ),
    ];

    /// <param name="names">The rows to run, or none for all.</param>
    /// <returns>The exit code: 1 if any row is over its limit, and 2 for an unknown name.</returns>
    public static int Command(string[] names)
    {
        if (names.Except(Rows.Select(row => row.Name)).FirstOrDefault() is { } unknown)
        {
            Console.Error.WriteLine(
                $"There is no row {unknown}. The rows are: {string.Join(", ", Rows.Select(row => row.Name))}."
            );
            return 2;
        }

        bool met = true;
        Console.WriteLine("A unit is the time of one OEL statistic of a mean with as many rows and equations.\n");
        Console.WriteLine("| Name | Workload | Measured | Ratio | At most | |\n|---|---|--:|--:|--:|---|");
        foreach (Row row in Rows.Where(row => names.Length == 0 || names.Contains(row.Name)))
        {
            var (measured, ratio, unit) = row.Measure();
            bool over = ratio > row.Limit;
            met &= !over;
            string figure = ratio < 20 ? $"{ratio:G3}" : $"{ratio:N0}";
            Console.WriteLine(
                $"| {row.Name} | {row.Title} | {measured} | {figure} {unit} | {row.Limit:#,0.#} | {(over ? "OVER" : "")} |"
            );
        }
        return met ? 0 : 1;
    }

    private static Measurement Units(ProfileWorkload work)
    {
        Workload unit = Workload.Of($"{work.Rows}x{work.Equations}");
        return Compare(work.Run, () => unit.Original.Statistic(unit.Theta), "units");
    }

    /// <summary>The fit and one interval, for 100,000 exponential rows.</summary>
    private static Measurement OverChiSquare(Func<double[], double[], Likelihood> fit)
    {
        double[][] columns = Question.Skewed(2, Large);
        Action With(Calibration calibration) =>
            () => fit(columns[0], columns[1]).With(Workload.OneThread).With(calibration).ConfidenceInterval();
        return Compare(With(Calibration.Automatic()), With(Calibration.ChiSquare()), "times chi-square");
    }

    private static Measurement Growth() => Compare(LinearSummary(10 * Large, 10).Run, LinearSummary(Large, 10).Run, "times");

    private static Measurement OverSorting() =>
        Compare(Question.Percentiles(Arm).Interval.Run, Question.Sorting(Arm), "times sorting");

    /// <summary>Times single resamples and scales up, since they all cost the same.</summary>
    private static Measurement Bootstrap(Question question)
    {
        const int Resamples = 1999;
        var (one, interval, ratio) = Clock.Compare(question.Resample, question.Interval.Run, warmUp: 1, batch: 0.1, turns: 5);
        return new($"{Resamples:N0} × {Clock.Format(one)} ÷ {Clock.Format(interval)}", Resamples * ratio, "times");
    }

    private static Measurement Seconds(Action work)
    {
        double seconds = Clock.Time(work, warmUp: 2);
        return new(Clock.Format(seconds), seconds, "seconds");
    }

    /// <summary>A ratio, and how the work grows with ten times the rows, up to a million.</summary>
    private static Measurement Growing(Func<int, (Action Work, Action Unit)> prepare, int rows, string name)
    {
        int small = Math.Min(rows, Large);
        double growth = Clock.Compare(prepare(10 * small).Work, prepare(small).Work, warmUp: 1, batch: 0.1, turns: 5).Ratio;
        return Compare(prepare(rows), $"{name}; grows {growth:F0}-fold");
    }

    private static Measurement Compare((Action Work, Action Unit) pair, string name) => Compare(pair.Work, pair.Unit, name);

    private static Measurement Compare(Action work, Action unit, string name)
    {
        // The runtime can wait a second before it optimises. A long batch keeps the unit from being timed on a cold cache.
        var (slow, fast, ratio) = Clock.Compare(work, unit, warmUp: 2, batch: 0.1, turns: 5);
        return new($"{Clock.Format(slow)} ÷ {Clock.Format(fast)}", ratio, name);
    }

    private static Measurement OverData(ProfileWorkload work) => Allocation(work, work.Equations, "times the data");

    private static Measurement ForEachReplicate(ProfileWorkload work) => Allocation(work, Replicates, "columns a replicate");

    /// <summary>What a second run allocates, over so many columns of the data.</summary>
    private static Measurement Allocation(ProfileWorkload work, double columns, string name)
    {
        work.Run();
        long before = GC.GetTotalAllocatedBytes(precise: true);
        work.Run();
        double bytes = GC.GetTotalAllocatedBytes(precise: true) - before;
        return new($"{bytes / 1e6:N1} MB", bytes / (columns * work.Rows * sizeof(double)), name);
    }

    private sealed record Row(string Name, string Title, double? Limit, Func<Measurement> Measure);

    private sealed record Measurement(string Measured, double Ratio, string Unit);
}
