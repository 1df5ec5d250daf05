#nullable enable

namespace EmpiricalLikelihood.Benchmarks.Stress;

/// <summary>Functions of one quantity from each of two samples.</summary>
internal static class IndependentSamples
{
    public static Kind[] Kinds =>
        [
            new("samples-means", 4, source => Two(source, Mean(source), Mean(source))),
            new("samples-rates", 0.5, source => Two(source, Rate(source), Rate(source))),
            new("samples-any", 0.5, source => Two(source, Any(source), Any(source))),
            new("samples-quantiles", 2, source =>
                Two(source, Draw(source, "quantile"), source.Chance(0.8) ? Draw(source, "quantile") : Mean(source))
            ),
            new("samples-proportions", 2, Proportions),
            new("samples-undetermined", 0.2, source => EitherWay(source, LoneRow(source), Beside(source))),
            new("samples-equations", 0.2, source =>
                EitherWay(source, Draw(source, source.OneOf("equations-ratio", "equations-instrument")), Beside(source))
            ),
        ];

    private static Problem Draw(Source source, string kind) => Kind.All.Single(one => one.Name == kind).Draw(source);

    private static Problem Any(Source source) =>
        Draw(
            source,
            source.OneOf(
                "variance-plain",
                "variance-ties",
                "correlation-plain",
                "linear-plain",
                "glm-binomial-logit",
                "glm-poisson-log"
            )
        );

    private static Problem Beside(Source source) =>
        source.Chance(0.6) ? Mean(source)
        : source.Chance(0.5) ? Any(source)
        : Draw(source, "quantile");

    /// <summary>The effect of a category with one row, which the data do not determine.</summary>
    private static Problem LoneRow(Source source)
    {
        double[] y = source.Continuous(source.Size(4)),
            x = [1, .. new double[y.Length - 1]];
        return new("The slope of y on x", Arrays.Rows(x, y), Source.Repeat(y.Length, () => 1.0), () =>
            Likelihood.ForLinearRegression(x, y)
        )
        {
            Contrast = [0, 1],
        };
    }

    private static Problem Mean(Source source)
    {
        double[] values = source.AnyValues(source.Size(3)),
            frequencies = source.Frequencies(values.Length);
        return new("Mean", Arrays.Rows(values), frequencies, () => Likelihood.ForMean(values, frequencies))
        {
            Refit = (weights, _) => new(Arrays.Dot(values, weights), values, []),
        };
    }

    /// <summary>Clicks a session, with a row a user.</summary>
    private static Problem Rate(Source source)
    {
        double[] sessions = Source.Repeat(source.Size(6), () => 1 + source.Count(3 * source.Exponential())),
            clicks = Array.ConvertAll(sessions, count => source.Count(0.5 * count * source.Exponential()));
        double[][] rows = Arrays.Rows(sessions, clicks);
        return new("A ratio of means", rows, Source.Repeat(rows.Length, () => 1.0), () =>
            Functions.Ratio.Of(Likelihood.ForMean(rows))
        )
        {
            Refit = (weights, _) =>
                Functions.Ratio.Of(
                    new(Arrays.Dot(sessions, weights), sessions, []),
                    new(Arrays.Dot(clicks, weights), clicks, []),
                    (a, b) => [.. a.Zip(b, (x, y) => x + y)]
                ),
        };
    }

    private static Problem EitherWay(Source source, Problem one, Problem other) =>
        source.Chance(0.5) ? Two(source, one, other) : Two(source, other, one);

    private static Problem Two(Source source, Problem first, Problem second)
    {
        Binary function = source.OneOf(Functions.Difference, Functions.Ratio, Functions.Ratio);
        int m = first.Rows.Length;
        return new(
            Text(function, first, second),
            [.. first.Rows, .. second.Rows],
            [.. first.Frequencies, .. second.Frequencies],
            () => function.Of(Likelihood.ForIndependentSamples(Quantity(first), Quantity(second)))
        )
        {
            Refit =
                first.Refit is null || second.Refit is null
                    ? null
                    : (weights, _) => function.Of(Own(first, weights[..m]), Own(second, weights[m..]), (a, b) => [.. a, .. b]),
        };
    }

    private static string Text(Binary function, Problem first, Problem second) =>
        $"{function.Name}: a is of the first {first.Rows.Length} rows ({first.Model} {Arrays.Text(first.Contrast ?? [])}), and b of the rest ({second.Model} {Arrays.Text(second.Contrast ?? [])})";

    private static Likelihood Quantity(Problem problem) =>
        problem.Contrast is { } contrast ? problem.Fit().Profile([contrast]) : problem.Fit();

    /// <summary>A sample's fit under its share of the weights, whose total does not matter to it.</summary>
    private static WeightedFit? Own(Problem problem, double[] weights)
    {
        double[] shares = Arrays.Shares(weights);
        double total = weights.Sum();
        return problem.Refit!(shares, problem.Contrast is null ? [] : new double[problem.Contrast.Length]) is { } fit
            ? fit with
            {
                Influence = [.. Arrays.Centred(fit.Influence, shares).Select(x => x / total)],
            }
            : null;
    }

    /// <summary>An outcome that was not seen has no row to weigh, so only the sets and the tests are compared.</summary>
    private static Problem Proportions(Source source)
    {
        var odds = new Binary("the odds ratio", (a, b) => (b / (1 - b) * (1 - a) / a, 0, 0));
        Binary function = source.OneOf(Functions.Difference, Functions.Ratio, odds);
        double[][] rows = Source.Repeat(2, () =>
        {
            int trials = (int)source.PowerOfTen(0.7, source.OneOf(2, 2, 8));
            return new double[] { source.Chance(0.5) ? source.Integer(0, 4) : source.Integer(0, trials), trials };
        });
        return new($"{function.Name} of two proportions; a row is successes and trials", rows, [1, 1], () =>
            function.Of(
                Likelihood.ForIndependentSamples(rows.Select(row => Likelihood.ForProportion((long)row[0], (long)row[1])))
            )
        );
    }
}
