#nullable enable

namespace EmpiricalLikelihood.Benchmarks.Stress;

/// <summary>Linear regressions with an intercept and one to four correlated predictors.</summary>
internal static class LinearModels
{
    public static Kind[] Kinds =>
        [
            new("linear-plain", 2, source => Draw(source, _ => { })),
            new("linear-leverage", 4, source => Draw(source, columns => MoveRowsOut(source, columns))),
            new("linear-huge-x", 2, source => Draw(source, columns => source.WithHugeValue(columns[0]))),
            new("linear-huge-y", 2, source => Draw(source, _ => { }, source.WithHugeValue)),
            new("linear-lone-category", 2, source =>
                Draw(source, columns => columns[^1] = [1, .. new double[columns[0].Length - 1]])
            ),
            new("linear-ties", 3, source => Draw(source, columns => Tie(source, columns), y => Array.ConvertAll(y, Math.Round))),
        ];

    /// <summary>A regression whose estimating values are the predictors times a score, and whose rows end with the response.</summary>
    /// <param name="rows">A 1, the predictors, and the response.</param>
    /// <param name="score">The score and its derivative, from the response and the linear predictor.</param>
    /// <param name="contrast">The quantity asked about.</param>
    public static RootRefit Refit(double[][] rows, Func<double, double, (double Value, double Slope)> score, double[] contrast) =>
        new(
            rows,
            (row, beta, values) =>
            {
                double value = score(row[^1], Arrays.Dot(beta, row)).Value;
                for (int j = 0; j < beta.Length; j++)
                    values[j] = row[j] * value;
            },
            (row, beta, derivatives) =>
            {
                double slope = score(row[^1], Arrays.Dot(beta, row)).Slope;
                for (int k = 0; k < derivatives.Length; k++)
                    derivatives[k] = row[k / beta.Length] * row[k % beta.Length] * slope;
            },
            contrast
        );

    private static void MoveRowsOut(Source source, double[][] columns)
    {
        foreach (int row in Enumerable.Range(0, source.Integer(1, 3)))
        {
            double factor = source.Uniform(3, 13);
            foreach (double[] column in columns)
                column[row] *= factor;
        }
    }

    private static void Tie(Source source, double[][] columns)
    {
        for (int j = 0; j < columns.Length; j++)
            columns[j] = source.Tied(columns[j].Length);
    }

    private static Problem Draw(Source source, Action<double[][]> spoilColumns, Func<double[], double[]>? spoilResponse = null)
    {
        int p = source.Integer(2, 5),
            n = source.Size(p + 3);
        double shared = source.OneOf(0, 0, 2, 4),
            slope = source.OneOf(0, 0.5, 1);
        double[] common = Source.Repeat(n, source.Gaussian);
        double[][] columns = Source.Repeat(p - 1, () => Array.ConvertAll(common, value => shared * value + source.Gaussian()));
        spoilColumns(columns);

        Func<double> error = source.Errors();
        double[][] x = Arrays.Rows(columns);
        double[] y = Array.ConvertAll(x, row => slope * row.Sum() + error()),
            frequencies = source.Frequencies(n),
            contrast = source.Contrast(p);
        y = spoilResponse?.Invoke(y) ?? y;
        double[][] rows = [.. x.Zip(y, (row, response) => (double[])[1, .. row, response])];
        return new("Linear regression; a row is 1, x, y", rows, frequencies, () =>
            Likelihood.ForLinearRegression(x, y, weights: frequencies)
        )
        {
            Contrast = contrast,
            // Only ties make the columns dependent or the fit exact.
            MustFit =
                Arrays.Counted(y, frequencies).Count(value => value % 1 != 0) > p + 1
                && columns.All(column => Arrays.Varies(column, frequencies)),
            Refit = Refit(rows, (response, eta) => (response - eta, -1), contrast).At,
        };
    }
}
