#nullable enable

using static EmpiricalLikelihood.Benchmarks.Stress.Summaries;

namespace EmpiricalLikelihood.Benchmarks.Stress;

/// <summary>A kind of problem. Each comes both ordinary and hard.</summary>
internal sealed record Kind(string Name, Func<Source, Problem> Propose)
{
    /// <summary>An ordinary problem's denominators are at least so many standard errors from 0.</summary>
    public const double ClearErrors = 5;

    public static IReadOnlyList<Kind> All { get; } =
    [
        new("mean", source => One(source, Means(source, source.Integer(1, 3)))),
        new("quantile", source => One(source, Quantile(source))),
        new("variance", source => One(source, Variance(source))),
        new("correlation", source => One(source, Correlation(source))),
        new("linear", source => Regression(source, Regressions.Linear(source, source.Integer(1, 4)))),
        new("glm", source => Regression(source, Regressions.Generalized(source, source.Integer(1, 3)))),
        new("instrument", source => One(source, CallersEquations.Instruments(source, 1))),
        new("extra-instrument", source => One(source, CallersEquations.Instruments(source, 2))),
        new("curve", source => One(source, CallersEquations.Curve(source))),
        new("function-of-means", FunctionOfMeans),
        new("function-of-coefficients", FunctionOfCoefficients),
        new("two-means", source => Two(source, Mean)),
        new("two-proportions", source => Two(source, Proportion, Function.OddsRatio)),
        new("two-rates", source => new([Rate(source), Rate(source)], Axes(4, 0, 1, 2, 3), Function.RatioOfRates)),
        new("two-others", source =>
            Two(source, source.OneOf<Func<Source, Sample>>(Quantile, Variance, Correlation, s => Regressions.Linear(s, 1)))
        ),
        new("groups", Groups),
        new("clusters", source => Dependent(source, sample => InClusters(source, sample))),
        new("blocks", source => Dependent(source, sample => sample with { BlockLength = source.RowsOfAUnit })),
    ];

    /// <summary>An ordinary problem is drawn again until it is clearly identified, which is decided without the library.</summary>
    public Problem Draw(Source source)
    {
        while (true)
        {
            Problem problem = Propose(source);
            if (source.IsHard || IsClear(problem))
                return problem;
        }
    }

    private static bool IsClear(Problem problem)
    {
        if (!problem.Samples.All(sample => sample.IsClear))
            return false;
        return problem.Samples.Any(sample => sample.Model.Refit is null)
            || (
                new Reweighting(problem).Centre() is not null
                && (problem.Function?.Denominators ?? []).All(k =>
                {
                    var denominator = new Reweighting(new(problem.Samples, [problem.Contrasts[k]]));
                    return denominator.Centre() is { } centre
                        && Math.Abs(centre.Value) >= ClearErrors * denominator.StandardError(centre);
                })
            );
    }

    private static double[][] Axes(int dimension, params int[] indices) =>
        Array.ConvertAll(indices, j => Arrays.Axis(dimension, j));

    private static Problem One(Source source, Sample sample) => new([sample], [source.Contrast(sample.Start.Length)]);

    private static Problem Regression(Source source, Sample sample) =>
        One(source, sample) with
        {
            JointTest = sample.Start.Length > 2 && source.Chance(0.2) ? model => model.Profile(1, 2).Test(0, 0) : null,
        };

    private static Problem FunctionOfMeans(Source source)
    {
        if (source.Chance(0.8))
            return new([Means(source, 2)], Axes(2, 0, 1), source.OneOf(Function.Ratio, Function.Ratio, Function.Product));
        Func<double> error = source.Errors();
        double[] returns = Arrays.Repeat(source.Size(2), () => 0.3 + error());
        return new([Means(source, returns, Arrays.Times(returns, returns))], Axes(2, 0, 1), Function.Sharpe);
    }

    private static Problem FunctionOfCoefficients(Source source)
    {
        int slopes = source.Integer(1, 3);
        Function function = source.OneOf(Function.Ratio, Function.Ratio, Function.Product, Function.Exp);
        return function == Function.Exp
            ? new([Regressions.Generalized(source, slopes)], Axes(slopes + 1, 1), function)
            : new(
                [source.Chance(0.8) ? Regressions.Linear(source, slopes) : Regressions.Generalized(source, slopes)],
                Axes(slopes + 1, slopes, slopes - 1),
                function
            );
    }

    /// <summary>The difference, the ratio or another function of the last parameters of two samples.</summary>
    private static Problem Two(Source source, Func<Source, Sample> draw, params Function[] others)
    {
        Sample[] samples = [draw(source), draw(source)];
        int p = samples[0].Start.Length;
        double[][] axes = Axes(2 * p, p - 1, 2 * p - 1);
        return source.OneOf<Function?>([null, Function.Ratio, .. others]) is { } function
            ? new(samples, axes, function)
            : new(
                samples,
                [
                    [.. axes[1].Zip(axes[0], (b, a) => b - a)],
                ]
            );
    }

    /// <summary>The groups have one law but for small shifts, so that their equality is in doubt.</summary>
    private static Problem Groups(Source source)
    {
        Func<double> error = source.Errors();
        Sample Group(double centre, double spread) =>
            Means(source, source.Spoiled(Arrays.Repeat(source.Size(), () => centre + spread * error())));
        Sample[] groups = Arrays.Repeat(source.Integer(3, 6), () =>
            Group(0.2 * source.Gaussian(), source.PowerOfTen(source.IsHard ? -1.5 : -0.3, 0.3))
        );
        return new(
            groups,
            [
                [-1, 1, .. source.Contrast(groups.Length - 2).Select(value => source.OneOf(0, value))],
            ]
        )
        {
            JointTest = model => model.TestEquality(),
        };
    }

    private static Problem Dependent(Source source, Func<Sample, Sample> group)
    {
        source.RowsOfAUnit = source.Integer(2, 4);
        string kind = source.OneOf("mean", "quantile", "variance", "linear", "linear", "glm", "instrument", "function-of-means");
        Problem problem = All.Single(one => one.Name == kind).Propose(source);
        return problem with { Samples = Array.ConvertAll(problem.Samples, sample => group(sample)) };
    }

    /// <summary>Every cluster has a row. The rest fall evenly, or in a hard problem perhaps mostly on a few.</summary>
    private static Sample InClusters(Source source, Sample sample)
    {
        int count = sample.Rows.Length / source.RowsOfAUnit,
            power = source.Hazard(0.5) ? 3 : 1;
        return sample with
        {
            Clusters = [.. sample.Rows.Select((_, i) => i < count ? i : (int)(count * Math.Pow(source.Uniform(), power)))],
        };
    }
}
