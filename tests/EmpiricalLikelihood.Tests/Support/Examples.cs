namespace EmpiricalLikelihood.Tests.Support;

/// <summary>One likelihood of each kind, by its name in the manual, on rows of two predictors and a positive response.</summary>
internal static class Examples
{
    public static double[][] Rows { get; } = CreateRows();

    public static Dictionary<string, Func<double[][], double[], Likelihood>> All { get; } =
        new()
        {
            ["Mean"] = (rows, w) => Likelihood.ForMean(rows, w),
            ["Mean, profile"] = (rows, w) => All["Mean"](rows, w).Profile(2),
            ["Quantile"] = (rows, w) => Likelihood.ForQuantile(Y(rows), 0.4, w),
            ["Linear regression"] = (rows, w) => Likelihood.ForLinearRegression(X(rows), Y(rows), weights: w),
            ["Linear regression, profile"] = (rows, w) => All["Linear regression"](rows, w).Profile(1),
            ["Generalized linear model"] = (rows, w) =>
                Likelihood.ForGeneralizedLinearModel(X(rows), Y(rows), GlmFamily.Poisson(), weights: w),
            ["Generalized linear model, profile"] = (rows, w) => All["Generalized linear model"](rows, w).Profile(2, 1),
            ["Equations"] = (rows, w) =>
                Likelihood.ForEquations(rows, (r, t) => [r[0] - t[0], r[2] - Math.Exp(t[0] + t[1])], [0, 0], weights: w),
            ["Equations, profile"] = (rows, w) => All["Equations"](rows, w).Profile(1),
            ["Extra equations"] = (rows, w) =>
                Likelihood.ForEquations(rows, (r, t) => [r[0] - t[0], r[1] - t[0]], [0], weights: w),
            ["Mean difference"] = (rows, w) => Likelihood.ForMeanDifference(Y(rows), rows.Select(r => r[0]).ToArray(), w, w),
            ["Variance"] = (rows, w) => Likelihood.ForVariance(Y(rows), w),
            ["Correlation"] = (rows, w) => Likelihood.ForCorrelation(rows.Select(r => r[0]).ToArray(), Y(rows), w),
        };

    /// <summary>Those that have no rows of their own: counts, functions, several samples, clusters and blocks.</summary>
    public static Dictionary<string, Func<double[][], double[], Likelihood>> Composed { get; } =
        new()
        {
            ["Proportion"] = (rows, w) => Likelihood.ForProportion(Count(rows, w, row => row[0] > 0), Count(rows, w, _ => true)),
            ["Monotone function of one parameter"] = (rows, w) => All["Mean"](rows, w).Profile(m => Math.Exp(m[2])),
            ["Other function"] = (rows, w) => All["Mean"](rows, w).Profile(m => m[0] / m[2]),
            ["Independent samples"] = (rows, w) =>
                Likelihood.ForIndependentSamples(All["Mean, profile"](rows, w), All["Variance"](rows, w)),
            ["Independent samples, one function"] = (rows, w) =>
                Composed["Independent samples"](rows, w).Profile(t => t[1] / t[0]),
            ["Independent samples, several contrasts"] = (rows, w) =>
                Likelihood
                    .ForIndependentSamples(All["Mean"](rows, w), Composed["Other function"](rows, w))
                    .Profile([
                        [1.0, 0, 0, -1],
                        [0.0, 1, 0, -1],
                    ]),
            ["Difference of quantiles"] = (rows, w) =>
                Likelihood
                    .ForIndependentSamples(All["Quantile"](rows, w), Likelihood.ForQuantile(rows.Select(r => r[0]), 0.5, w))
                    .Profile([
                        [1.0, -1],
                    ]),
            ["Mean, in blocks or equal clusters"] = (rows, w) => All["Mean"](rows, w).InBlocks(2),
            ["Mean, in unequal clusters"] = (rows, w) => InClusters(All["Mean"], rows, w),
            ["Mean, weighted, in strata"] = (rows, w) =>
                All["Mean"](rows, w).WeightedBy(Y(rows)).StratifiedBy(rows.Select((_, i) => i % 3)),
            ["Statistic of the weights"] = (rows, w) =>
                Likelihood.ForGini(Y(rows).SelectMany((y, i) => Enumerable.Repeat(y, (int)(w?[i] ?? 1)))),
            ["Quantile, in clusters"] = (rows, w) => InClusters(All["Quantile"], rows, w),
            ["Regression, in clusters"] = (rows, w) => InClusters(All["Generalized linear model"], rows, w),
            ["Regression, profile, in blocks"] = (rows, w) => All["Linear regression, profile"](rows, w).InBlocks(2),
        };

    public static Likelihood Named(string name) => (All.GetValueOrDefault(name) ?? Composed[name])(Rows, null);

    /// <summary>Values between −2 and 2 that look random, and need no generator.</summary>
    public static double Noise(int i) => (37 * i * i + 11 * i) % 101 / 25.0 - 2;

    public static double[][] X(double[][] rows) => [.. rows.Select(row => row[..2])];

    public static double[] Y(double[][] rows) => [.. rows.Select(row => row[2])];

    /// <summary>A point of the boundary of the region at some level, on a fixed ray.</summary>
    public static double[] Edge(this Likelihood likelihood, double level = 0.95) =>
        likelihood.ConfidenceRegion(level).BoundaryPoint([.. Enumerable.Range(0, likelihood.Dimension).Select(j => Math.Cos(j))]);

    private static Likelihood InClusters(Func<double[][], double[], Likelihood> model, double[][] rows, double[] weights) =>
        model(rows, weights).ClusteredBy(rows.Select((_, i) => i % 37));

    private static long Count(double[][] rows, double[] weights, Func<double[], bool> counts) =>
        (long)rows.Select((row, i) => counts(row) ? weights?[i] ?? 1 : 0).Sum();

    private static double[][] CreateRows()
    {
        Random random = Draw.Source(21);
        return
        [
            .. Draw.Rows(60, 2, random.Gaussian)
                .Select(x => (double[])[.. x, Math.Exp(1 + 0.3 * x[0] + 0.3 * random.Gaussian())]),
        ];
    }
}
