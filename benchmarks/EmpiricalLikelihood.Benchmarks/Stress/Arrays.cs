namespace EmpiricalLikelihood.Benchmarks.Stress;

/// <summary>Plain arithmetic on arrays, which shares no code with the library.</summary>
internal static class Arrays
{
    public static double Dot(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        double sum = 0;
        for (int i = 0; i < first.Length; i++)
            sum += first[i] * second[i];
        return sum;
    }

    public static double[][] Rows(params double[][] columns) =>
        [.. Enumerable.Range(0, columns[0].Length).Select(i => Array.ConvertAll(columns, column => column[i]))];

    /// <summary>The values over their sum.</summary>
    public static double[] Shares(double[] values)
    {
        double sum = values.Sum();
        return Array.ConvertAll(values, value => value / sum);
    }

    /// <summary>The values less their weighted mean.</summary>
    public static double[] Centred(double[] values, double[] weights)
    {
        double mean = Dot(values, weights);
        return Array.ConvertAll(values, value => value - mean);
    }

    public static T[] Repeat<T>(int n, Func<T> draw) => [.. Enumerable.Range(0, n).Select(_ => draw())];

    public static double[] Axis(int dimension, int index) =>
        [.. Enumerable.Range(0, dimension).Select(j => j == index ? 1.0 : 0)];

    public static double[] Column(double[][] rows, Index index) => Array.ConvertAll(rows, row => row[index]);

    public static double[] Times(double[] first, double[] second) => [.. first.Zip(second, (a, b) => a * b)];

    /// <summary>The inverse of a square matrix, row after row, by Gauss–Jordan elimination. Not finite if it is singular.</summary>
    public static double[][] Inverse(double[] matrix, int p)
    {
        double[][] rows = [.. matrix.Chunk(p).Select(row => (double[])[.. row, .. new double[p]])];
        for (int j = 0; j < p; j++)
            rows[j][p + j] = 1;
        for (int j = 0; j < p; j++)
        {
            int pivot = Enumerable.Range(j, p - j).MaxBy(i => Math.Abs(rows[i][j]));
            (rows[j], rows[pivot]) = (rows[pivot], rows[j]);
            for (int k = 2 * p - 1; k >= j; k--)
                rows[j][k] /= rows[j][j];
            for (int i = 0; i < p; i++)
            {
                for (int k = 2 * p - 1; i != j && k >= j; k--)
                    rows[i][k] -= rows[i][j] * rows[j][k];
            }
        }
        return Array.ConvertAll(rows, row => row[p..]);
    }

    public static string Text(IEnumerable<double> values) => $"[{string.Join(", ", values)}]";
}
