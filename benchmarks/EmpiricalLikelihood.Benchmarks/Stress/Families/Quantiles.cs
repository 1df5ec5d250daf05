namespace EmpiricalLikelihood.Benchmarks.Stress;

/// <summary>Quantiles, central and extreme.</summary>
internal static class Quantiles
{
    /// <summary>Allows for rounding in a share of the rows.</summary>
    private const double Rounding = 1e-12;

    public static Kind[] Kinds => [new("quantile", 10, Draw)];

    private static Problem Draw(Source source)
    {
        double[] values = source.AnyValues(source.Size()),
            frequencies = source.Frequencies(values.Length);
        double p = source.OneOf(0.5, 0.25, 0.9, source.Uniform(0.01, 0.99));
        double Share(Func<double, bool> counts) => frequencies.Where((_, i) => counts(values[i])).Sum() / frequencies.Sum();
        return new($"Quantile {p}", Arrays.Rows(values), frequencies, () => Likelihood.ForQuantile(values, p, frequencies))
        {
            EstimateFault = estimate =>
                Share(x => x < estimate[0]) <= p + Rounding && Share(x => x <= estimate[0]) >= p - Rounding
                    ? null
                    : "the wrong share of the values is below it",
        };
    }
}
