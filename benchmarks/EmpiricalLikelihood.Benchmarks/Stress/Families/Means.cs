namespace EmpiricalLikelihood.Benchmarks.Stress;

/// <summary>Means of one to three columns, each continuous, tied or with a huge value.</summary>
internal static class Means
{
    public static Kind[] Kinds => [new("mean", 14, Draw)];

    private static Problem Draw(Source source)
    {
        int n = source.Size(),
            d = source.OneOf(1, 1, 2, 3);
        double[][] rows = Arrays.Rows(Source.Repeat(d, () => source.AnyValues(n)));
        double[] frequencies = source.Frequencies(n),
            contrast = source.Contrast(d),
            values = Array.ConvertAll(rows, row => Arrays.Dot(row, contrast));
        return new("Mean", rows, frequencies, () => Likelihood.ForMean(rows, frequencies))
        {
            Contrast = contrast,
            Refit = (weights, _) => new(Arrays.Dot(weights, values), values, []),
        };
    }
}
