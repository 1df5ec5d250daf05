#nullable enable

namespace EmpiricalLikelihood.Benchmarks.Stress;

/// <summary>Functions of two parameters of one sample.</summary>
internal static class Functions
{
    public static Kind[] Kinds =>
        [
            new("function-ratio", 3, source => OfMeans(source, Ratio, Pair(source, source.AnyValues))),
            new("function-product", 1, source => OfMeans(source, Product, Pair(source, source.Continuous))),
            new("function-sharpe", 1, source => OfMeans(source, Sharpe, Moments(Source.Repeat(source.Size(8), source.Errors())))),
            new("function-crossing", 1, Crossing),
            new("function-slopes", 0.1, Slopes),
        ];

    public static Binary Difference { get; } = new("b - a", (a, b) => (b - a, -1, 1));

    public static Binary Ratio { get; } = new("b/a", (a, b) => (b / a, -b / (a * a), 1 / a));

    public static Binary Product { get; } = new("a b", (a, b) => (a * b, b, a));

    private static Binary Sharpe { get; } =
        new("a/sqrt(b - a a)", (a, b) =>
            (a / Math.Sqrt(b - a * a), b / Math.Pow(b - a * a, 1.5), -a / 2 / Math.Pow(b - a * a, 1.5))
        );

    private static double[][] Pair(Source source, Func<int, double[]> draw)
    {
        int n = source.Size(6);
        return [draw(n), draw(n)];
    }

    private static double[][] Moments(double[] values) =>
        [
            [.. values.Select(x => x + 0.3)],
            [.. values.Select(x => (x + 0.3) * (x + 0.3))],
        ];

    private static Problem OfMeans(Source source, Binary function, double[][] columns)
    {
        double[] frequencies = source.Frequencies(columns[0].Length);
        double[][] rows = Arrays.Rows(columns);
        WeightedFit Mean(double[] column, double[] weights) => new(Arrays.Dot(column, weights), column, []);
        return new($"{function.Name} of two means", rows, frequencies, () => function.Of(Likelihood.ForMean(rows, frequencies)))
        {
            Refit = (weights, _) => function.Of(Mean(columns[0], weights), Mean(columns[1], weights), Sum),
        };
    }

    /// <summary>Small regressions have regions with horns, and a slope that may be 0.</summary>
    private static Problem Crossing(Source source)
    {
        Func<double> error = source.Errors();
        double slope = source.OneOf(0.3, 1, 3);
        double[] x = Source.Repeat(source.Size(6), source.Errors()),
            y = Array.ConvertAll(x, value => 1 + slope * value + error()),
            frequencies = source.Frequencies(x.Length);
        double[][] rows = [.. x.Zip(y, (a, b) => new[] { 1, a, b })];
        WeightedFit? Coefficient(double[] contrast, double[] weights) =>
            LinearModels.Refit(rows, (response, eta) => (response - eta, -1), contrast).At(weights, [1, slope]);
        return new("The intercept over the slope; a row is 1, x, y", rows, frequencies, () =>
            Likelihood.ForLinearRegression(x, y, weights: frequencies).Profile(b => b[0] / b[1])
        )
        {
            Refit = (weights, _) => Ratio.Of(Coefficient([0, 1], weights), Coefficient([1, 0], weights), Sum),
        };
    }

    /// <summary>Two slopes of a regression whose other coefficients are profiled out. A predictor may be a year, or a category of one row.</summary>
    private static Problem Slopes(Source source)
    {
        Binary function = source.OneOf(Ratio, Ratio, Product);
        Func<double> error = source.Errors();
        bool isCount = source.Chance(0.3);
        double slope = source.OneOf(0.1, 0.3, 0.6),
            year = source.OneOf(0, 0, 2000);
        int n = source.Size(15);
        double[][] columns = Source.Repeat(source.Integer(2, 3), () => Source.Repeat(n, source.Gaussian));
        double[][] x = Arrays.Rows(!isCount && source.Chance(0.2) ? [.. columns, [1, .. new double[n - 1]]] : columns);
        double[] y = Array.ConvertAll(x, row =>
            isCount ? source.Count(Math.Exp(1 + slope * row.Sum())) : slope * row.Sum() + error()
        );
        double[][] rows = [.. x.Zip(y, (row, response) => (double[])[1, .. row, response])],
            shifted = Array.ConvertAll(x, row => (double[])[row[0] + year, .. row[1..]]);
        return new(
            $"{function.Name} of the first two slopes of a {(isCount ? "Poisson" : "linear")} regression; a row is 1, x, y, with {year} added to the first x",
            rows,
            Source.Repeat(n, () => 1.0),
            () =>
                (
                    isCount
                        ? Likelihood.ForGeneralizedLinearModel(shifted, y, GlmFamily.Poisson())
                        : Likelihood.ForLinearRegression(shifted, y)
                ).Profile(b => function.At(b[1], b[2]).Value)
        )
        {
            Refit = (weights, _) => function.Of(Slope(1, weights), Slope(2, weights), Sum),
        };

        WeightedFit? Slope(int k, double[] weights) =>
            LinearModels
                .Refit(
                    rows,
                    (response, eta) => isCount ? (response - Math.Exp(eta), -Math.Exp(eta)) : (response - eta, -1),
                    [.. Enumerable.Range(0, x[0].Length + 1).Select(j => j == k ? 1.0 : 0)]
                )
                .At(weights, [1, .. x[0].Select(_ => slope)]);
    }

    private static double[] Sum(double[] a, double[] b) => [.. a.Zip(b, (u, v) => u + v)];
}

/// <summary>A function of two numbers a and b.</summary>
/// <param name="Name">Its formula.</param>
/// <param name="At">Its value and its derivatives.</param>
internal sealed record Binary(string Name, Func<double, double, (double Value, double InA, double InB)> At)
{
    public Likelihood Of(Likelihood pair) => pair.Profile(theta => At(theta[0], theta[1]).Value);

    /// <summary>The fit of the function, given how the two parts of its influence go together.</summary>
    public WeightedFit? Of(WeightedFit? a, WeightedFit? b, Func<double[], double[], double[]> join)
    {
        var (value, inA, inB) = At(a?.Value ?? double.NaN, b?.Value ?? double.NaN);
        if (a is null || b is null || !double.IsFinite(value + inA + inB))
            return null;
        return new(
            value,
            join([.. a.Influence.Select(x => inA * x)], [.. b.Influence.Select(x => inB * x)]),
            [.. a.Parameters, .. b.Parameters]
        );
    }
}
