namespace EmpiricalLikelihood.Benchmarks.Stress;

/// <summary>Differences of two means.</summary>
internal static class Differences
{
    public static Kind[] Kinds =>
        [
            new("difference-any", 10, source => Of(source, source.AnyValues(source.Size(3)), source.AnyValues(source.Size(3)))),
            new("difference-ties", 7, source => Of(source, source.Tied(source.Size(3)), source.Tied(source.Size(3)))),
            new("difference-constant", 3, ConstantGroup),
        ];

    private static Problem ConstantGroup(Source source)
    {
        double[] constant = [.. Enumerable.Repeat(source.OneOf(0, 1, 0.1), source.Size(2))],
            other = source.AnyValues(source.Size(3));
        return source.Chance(0.5) ? Of(source, constant, other) : Of(source, other, constant);
    }

    private static Problem Of(Source source, double[] first, double[] second)
    {
        int m = first.Length;
        double[] frequencies = source.Frequencies(m + second.Length);

        // Each sample keeps two rows.
        frequencies[0] = frequencies[1] = frequencies[m] = frequencies[m + 1] = 1;
        double[][] rows = [.. first.Select(x => new[] { 1, x }), .. second.Select(x => new[] { 2, x })];
        return new("Difference of means; a row is the sample and the value", rows, frequencies, () =>
            Likelihood.ForMeanDifference(first, second, frequencies[..m], frequencies[m..])
        )
        {
            MustFit = Arrays.Varies(first, frequencies[..m]) || Arrays.Varies(second, frequencies[m..]),
            Refit = (weights, _) =>
            {
                WeightedFit a = Mean(first, weights[..m]),
                    b = Mean(second, weights[m..]);
                return new(a.Value - b.Value, [.. a.Influence, .. b.Influence.Select(x => -x)], [a.Value, b.Value]);
            },
        };
    }

    private static WeightedFit Mean(double[] values, double[] weights)
    {
        double total = weights.Sum(),
            mean = Arrays.Dot(values, weights) / total;
        return new(mean, Array.ConvertAll(values, x => (x - mean) / total), []);
    }
}
