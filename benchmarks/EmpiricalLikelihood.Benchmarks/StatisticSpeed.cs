namespace EmpiricalLikelihood.Benchmarks;

/// <summary>An interval for a statistic of a million skewed rows, with its construction, beside sorting its columns and a bootstrap.</summary>
internal static class StatisticSpeed
{
    private const int Rows = 1_000_000,
        Resamples = 1999;
    private const double MaxCost = 4;

    /// <summary>Each is made from two columns of values and one of flags, and sorts so many columns.</summary>
    private static readonly (string Name, int Columns, Func<double[], double[], bool[], Likelihood> Fit)[] Statistics =
    [
        ("AUC", 1, (x, _, flags) => Likelihood.ForAuc(flags, x)),
        ("Difference of two AUCs", 2, (x, y, flags) => Likelihood.ForAuc(flags, x, y).Profile(auc => auc[1] - auc[0])),
        ("Gini coefficient", 1, (x, _, _) => Likelihood.ForGini(x)),
        ("Rank correlation", 2, (x, y, _) => Likelihood.ForRankCorrelation(x, y)),
        ("Survival", 1, (x, _, flags) => Likelihood.ForSurvival(x, flags, 1)),
        ("Restricted mean", 1, (x, _, flags) => Likelihood.ForRestrictedMean(x, flags, 2)),
        ("Median survival", 1, (x, _, flags) => Likelihood.ForSurvivalQuantile(x, flags, 0.5)),
    ];

    /// <summary>Prints the table, and says whether every cost is within its limit.</summary>
    public static bool Run()
    {
        var (large, small, met) = (Draw(Rows), Draw(Rows / 10), true);
        Console.WriteLine(
            $"| Statistic | Time | ÷ sorting | Allocation ÷ 100,000 rows | {Resamples} sorts of resamples ÷ time |\n|---|--:|--:|--:|--:|"
        );
        foreach (var (name, columns, fit) in Statistics)
        {
            Action Work((double[] X, double[] Y, bool[] Flags) data) =>
                () => fit(data.X, data.Y, data.Flags).With(Workload.OneThread).ConfidenceInterval();
            var (time, _, cost) = Clock.Compare(
                Work(large),
                () => Sort(columns, column => [.. column]),
                warmUp: 1,
                batch: 0.1,
                turns: 5
            );
            double resample = Clock.Time(() => Sort(columns, column => Random.Shared.GetItems(column, Rows)), warmUp: 0);
            met &= cost <= MaxCost;
            Console.WriteLine(
                $"| {name} | {Clock.Format(time)} | {cost:F1} | {DependenceSpeed.Allocation(Work(large)) / DependenceSpeed.Allocation(Work(small)):F1} | {Resamples * resample / time:F0} |{(cost > MaxCost ? " OVER" : "")}"
            );
        }

        PrintBand(small.X, small.Flags);
        PrintHazards();
        return met;

        void Sort(int columns, Func<double[], double[]> copy) =>
            Array.ForEach(new[] { large.X, large.Y }[..columns], column => Array.Sort(copy(column)));
    }

    private static void PrintBand(double[] times, bool[] events)
    {
        double[] at = [.. Enumerable.Range(1, 200).Select(k => k / 100.0)];
        static Action Intervals(IEnumerable<Likelihood> band) =>
            () => _ = band.Sum(point => point.With(Workload.OneThread).ConfidenceInterval().Upper);
        var (time, _, share) = Clock.Compare(
            () => Intervals(Likelihood.ForSurvivalCurve(times, events, at))(),
            Intervals(at.Select(point => Likelihood.ForSurvival(times, events, point))),
            warmUp: 0,
            batch: 0.1,
            turns: 3
        );
        Console.WriteLine(
            $"\nA band of 200 points on 100,000 rows: {Clock.Format(time)}, or {share:F2} of 200 separate intervals."
        );
    }

    /// <summary>peers.R times coxph on the same design.</summary>
    private static void PrintHazards()
    {
        double[][] x = Question.Skewed(7, Rows / 10);
        double[] lives = [.. x[5].Select((noise, i) => noise * Math.Exp(0.1 * (x[0][i] - x[1][i])))];
        Dataset data = Dataset
            .FromColumns([.. x.Take(5).Select((column, j) => ($"x{j}", column))])
            .With("Time", lives.Zip(x[6], (life, end) => Math.Min(life, 3 * end)))
            .With("Died", lives.Zip(x[6], (life, end) => life <= 3 * end));
        double time = Clock.Time(() =>
            Likelihood.ForProportionalHazards(data, "Surv(Time, Died) ~ .").With(Workload.OneThread).ConfidenceIntervals()
        );
        Console.WriteLine($"All five intervals of a Cox model on 100,000 rows: {Clock.Format(time)}.");
    }

    private static (double[] X, double[] Y, bool[] Flags) Draw(int rows)
    {
        double[][] columns = Question.Skewed(3, rows);
        return (
            columns[0],
            [.. columns[0].Zip(columns[1], (x, noise) => x + noise)],
            [.. columns[0].Zip(columns[2], (x, noise) => x < 2 * noise)]
        );
    }
}
