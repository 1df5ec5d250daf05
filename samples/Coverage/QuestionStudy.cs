using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using static EmpiricalLikelihood.Samples.Question;

namespace EmpiricalLikelihood.Samples;

/// <summary>Coverage at 95% for groups, lifts, ratios, medians, all pairs and one side, beside the usual methods'.</summary>
internal static class QuestionStudy
{
    /// <summary>These have no target: they show where automatic calibration covers too much.</summary>
    private static readonly int[] AllTiny = [5, 5, 5];

    private static readonly int[][] GroupSizes =
    [
        [5, 100],
        [8, 200],
        [6, 20, 60],
        [20, 20, 20, 20],
        AllTiny,
    ];

    private static readonly (string Name, Func<Random, double> Draw, Target Target)[] Populations =
    [
        ("Normal", random => Normal.Sample(random, 0, 1), new(0.93, 0.97)),
        ("Exponential", Skewed, new(0.89, 1)),
    ];

    /// <summary>The region for the contrasts against the first group.</summary>
    private static IEnumerable<Question> Groups =>
        OfGroups(GroupSizes, groups => new(Means(groups).Profile(AgainstFirst(groups.Length)), NormalTheory.Welch(groups)));

    /// <summary>Groups whose means are equal, to be compared in pairs. Two groups are one pair, and so among the above.</summary>
    private static IEnumerable<Question> Pairs =>
        OfGroups(GroupSizes.Where(sizes => sizes.Length > 2), groups => new(Means(groups), NormalTheory.GamesHowell(groups)));

    private static IEnumerable<Question> Experiments => [Revenue(200), Revenue(1000), Clicks(30), Medians(25)];

    /// <summary>A test at 5% that errs from 3.5% to 8% is a bound that covers from 0.92 to 0.965.</summary>
    private static IEnumerable<Question> Sides =>
        [
            .. OfSides("exponential", 20, Skewed, 1).Select(question => question with { Target = new(0.92, 0.965) }),
            .. OfSides("exponential", 8, Skewed, 1),
            .. OfSides("lognormal", 20, random => LogNormal.Sample(random, 0, 1), Math.Exp(0.5)),
            .. OfSides("normal", 10, random => Normal.Sample(random, 0, 1), 0),
        ];

    /// <summary>Prints the tables, and says whether every target was met.</summary>
    /// <param name="samples">The samples to draw, given the full number.</param>
    public static bool Print(Func<int, int> samples) =>
        CoverageTable.Print("Contrasts against the first group", "Welch", Groups, samples(3000))
        & CoverageTable.Print("All pairs at once", "Games-Howell", Pairs, samples(2000), OfAllPairs)
        & CoverageTable.Print("Experiments", "Delta method", Experiments, samples(2000))
        & CoverageTable.Print("One side of a mean", "Student", Sides, samples(10_000));

    /// <summary>
    /// A table of comparisons is no region, so this has its own loop. The calibration's seed is the same for every sample,
    /// as it is for a user who keeps the default.
    /// </summary>
    private static double OfAllPairs(Question question, Calibration calibration, int samples, int seed) =>
        ParallelEnumerable
            .Range(0, samples)
            .Average(index =>
            {
                Likelihood means = question.Draw(new Xoshiro256StarStar(seed * samples + index, threadSafe: false)).Likelihood;
                return means.With(calibration).Compare(Comparisons.AllPairs()).Rows.All(row => row.Interval.Contains(0)) ? 1 : 0;
            });

    private static IEnumerable<Question> OfSides(string population, int size, Func<Random, double> draw, double mean) =>
        from side in new[] { Alternative.Greater, Alternative.Less }
        select new Question($"{size} {population} values, {side}", [mean], random =>
        {
            double[] values = Many(size, () => draw(random));
            return new(Likelihood.ForMean(values).With(side), NormalTheory.Student(values, mean, side));
        });

    private static IEnumerable<Question> OfGroups(IEnumerable<int[]> designs, Func<double[][], Trial> analyse) =>
        from population in Populations
        from sizes in designs
        select new Question(
            $"{population.Name} groups of {string.Join(", ", sizes)}",
            new double[sizes.Length - 1],
            random => analyse(Array.ConvertAll(sizes, size => Many(size, () => population.Draw(random)))),
            sizes == AllTiny ? null : population.Target
        );

    /// <summary>A tenth of the users pay a lognormal amount, which the treatment raises by a fifth.</summary>
    private static Question Revenue(int users) => new($"Lift in revenue, {users} users an arm", [0.2], random =>
        {
            double[][] arms = [Arm(1), Arm(1.2)];
            return new(
                Means(arms).Profile(mean => mean[1] / mean[0] - 1),
                NormalTheory.Wald(NormalTheory.Lift(NormalTheory.Mean(arms[0]), NormalTheory.Mean(arms[1])), 0.2)
            );

            double[] Arm(double scale) =>
                Many(users, () => random.NextDouble() < 0.1 ? scale * LogNormal.Sample(random, 0, 1) : 0);
        });

    /// <summary>A user has a geometric number of sessions, and an exponential rate of clicks in each.</summary>
    private static Question Clicks(int users) => new($"Clicks a session, {users} users", [1], random =>
        {
            double[][] rows = Many<double[]>(users, () =>
            {
                int sessions = Geometric.Sample(random, 0.25);
                return [Poisson.Sample(random, sessions * Skewed(random)), sessions];
            });
            return new(
                Likelihood.ForMean(rows).Profile(mean => mean[0] / mean[1]),
                NormalTheory.Wald(NormalTheory.RatioOfMeans(rows), 1)
            );
        });

    private static Question Medians(int size) => new($"Difference of lognormal medians, {size} an arm", [1], random =>
        {
            double[][] arms =
            [
                Many(size, () => LogNormal.Sample(random, 0, 1)),
                Many(size, () => 2 * LogNormal.Sample(random, 0, 1)),
            ];
            return new(
                Likelihood.ForIndependentSamples(arms.Select(arm => Likelihood.ForQuantile(arm, 0.5))).Profile(AgainstFirst(2)),
                NormalTheory.Wald(NormalTheory.Difference(NormalTheory.Median(arms[0]), NormalTheory.Median(arms[1])), 1)
            );
        });

    private static Likelihood Means(double[][] groups) =>
        Likelihood.ForGroupMeans(groups.SelectMany(group => group), groups.SelectMany((group, k) => group.Select(_ => k)));

    private static double[][] AgainstFirst(int count) =>
        [.. Enumerable.Range(1, count - 1).Select(k => (double[])[-1, .. new double[k - 1], 1, .. new double[count - 1 - k]])];

    private static double Skewed(Random random) => Exponential.Sample(random, 1);
}
