namespace EmpiricalLikelihood.Benchmarks.Stress;

/// <summary>Variances and correlations.</summary>
internal static class Moments
{
    public static Kind[] Kinds =>
        [
            new("variance-plain", 3, source => Variance(source, source.Continuous(source.Size(3)))),
            new("variance-huge", 4, source => Variance(source, source.WithHugeValue(source.Continuous(source.Size(3))))),
            new("variance-ties", 4, source => Variance(source, source.Tied(source.Size()))),
            new("correlation-plain", 0.8, source => Correlation(source, Pair(source, source.PowerOfTen(-0.5, 1)))),
            new("correlation-huge", 1, source => Correlation(source, WithHugeValue(source, Pair(source, 1)))),
            new("correlation-near-perfect", 0.8, source => Correlation(source, Pair(source, source.PowerOfTen(-5, -1)))),
            new("correlation-ties", 1.5, source => Correlation(source, TiedPair(source))),
        ];

    private static (double[] X, double[] Y) Pair(Source source, double noise)
    {
        Func<double> error = source.Errors();
        double[] x = Source.Repeat(source.Size(6), source.Errors());
        int sign = source.OneOf(-1, 1);
        return (x, Array.ConvertAll(x, value => sign * value + noise * error()));
    }

    private static (double[] X, double[] Y) WithHugeValue(Source source, (double[] X, double[] Y) pair) =>
        (source.WithHugeValue(pair.X), source.Chance(0.3) ? source.WithHugeValue(pair.Y) : pair.Y);

    private static (double[] X, double[] Y) TiedPair(Source source)
    {
        double[] x = source.Tied(source.Size(6)),
            y = source.Chance(0.8) ? source.Tied(x.Length) : source.Continuous(x.Length);
        double copied = source.OneOf(0, 0.5);
        return (x, [.. x.Zip(y, (a, b) => source.Chance(copied) ? a : b)]);
    }

    private static Problem Variance(Source source, double[] values)
    {
        double[] frequencies = source.Frequencies(values.Length);
        return new("Variance", Arrays.Rows(values), frequencies, () => Likelihood.ForVariance(values, frequencies))
        {
            MustFit = Arrays.Varies(values, frequencies) && Arrays.Counted(values, frequencies).Length > 2,
            Refit = (weights, _) =>
            {
                double[] squares = Array.ConvertAll(Arrays.Centred(values, weights), x => x * x);
                return new(Arrays.Dot(weights, squares), squares, []);
            },
        };
    }

    private static Problem Correlation(Source source, (double[] X, double[] Y) pair)
    {
        var (x, y) = pair;
        double[] frequencies = source.Frequencies(x.Length);
        return new("Correlation", Arrays.Rows(x, y), frequencies, () => Likelihood.ForCorrelation(x, y, frequencies))
        {
            MustFit = Arrays.Counted(Arrays.Rows(x, y), frequencies) is { Length: > 5 } rows && !AreOnALine(rows),
            Refit = (weights, _) =>
            {
                double[] u = Standardised(x, weights),
                    v = Standardised(y, weights);
                double rho = Arrays.Dot(weights, Arrays.Times(u, v));
                return double.IsNaN(rho) ? null : new(rho, [.. u.Zip(v, (a, b) => a * b - rho * (a * a + b * b) / 2)], []);
            },
        };
    }

    /// <summary>Exact for whole numbers and for a constant column, which are the only cases drawn.</summary>
    private static bool AreOnALine(double[][] points)
    {
        double[] a = points[0],
            b = points.FirstOrDefault(point => !point.SequenceEqual(a), a);
        return points.All(c => (b[0] - a[0]) * (c[1] - a[1]) == (b[1] - a[1]) * (c[0] - a[0]));
    }

    private static double[] Standardised(double[] values, double[] weights)
    {
        double[] centred = Arrays.Centred(values, weights);
        double deviation = Math.Sqrt(Arrays.Dot(weights, Arrays.Times(centred, centred)));
        return Array.ConvertAll(centred, x => x / deviation);
    }
}
