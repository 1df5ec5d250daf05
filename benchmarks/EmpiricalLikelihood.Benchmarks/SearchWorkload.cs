using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using static EmpiricalLikelihood.Likelihood;

namespace EmpiricalLikelihood.Benchmarks;

/// <summary>A fit and a printed answer that needs a search, on one thread. It may use only the API of version 1.1.0.</summary>
/// <param name="Name">Its name in the command.</param>
/// <param name="Title">A width counts the intercept. The answer is a Summary unless named.</param>
/// <param name="Wanted">How many times as fast as version 1.1.0 it should be.</param>
/// <param name="Draw">Draws the data, and returns the work to time.</param>
internal sealed record SearchWorkload(string Name, string Title, int Wanted, Func<SearchWorkload.Data, Func<object>> Draw)
{
    private const int Large = 100_000;

    public static readonly SearchWorkload[] All =
    [
        new("odds", "exp of a logistic coefficient, 100,000 × 2", 50, OddsRatio),
        new("slopes", "Ratio of two slopes, 100,000 rows", 10, data => RatioOfSlopes(data, Large)),
        new("slopes-30", "Ratio of two slopes, 30 rows", 10, data => RatioOfSlopes(data, 30)),
        new("variances", "Ratio of two variances, 1,000 rows each", 10, RatioOfVariances),
        new("clusters", "Linear regression, 100,000 × 10, in 50 clusters", 20, Clusters),
        new("wide", "Linear regression, 2,000 × 100, half the slopes 0.1", 10, Wide),
        new("pairs", "All pairs of a factor of 30 levels, 600 rows, one covariate", 20, Pairs),
        new("equality", "TestEquality of 1,000 groups of 30", 10, Equality),
        new("poisson", "A caller's Poisson equations, 100,000 × 10, no Jacobian, one interval", 5, PoissonEquations),
        new("instruments", "A caller's equations: instruments, 80 rows", 5, Instruments),
        new("decay", "A caller's equations: exponential decay, 30 rows", 5, Decay),
    ];

    /// <summary>Its signature has only the framework's types, so it can be called across load contexts.</summary>
    public static Action Prepare(string name, bool skewed)
    {
        Func<object> work = All.Single(workload => workload.Name == name).Draw(new(skewed));
        return () => GC.KeepAlive(work().ToString());
    }

    private static Func<object> OddsRatio(Data data)
    {
        double[] x = data.Values(Large),
            y = [.. x.Select(value => Bernoulli.Sample(data.Random, 1 / (1 + Math.Exp(-0.5 * value))))];
        return () =>
            ForGeneralizedLinearModel(x, y, GlmFamily.Binomial()).With(Workload.OneThread).Profile(b => Math.Exp(b[1])).Summary();
    }

    private static Func<object> RatioOfSlopes(Data data, int n)
    {
        var (x, y) = data.Regression(n, [0.5, 0.5]);
        return () => ForLinearRegression(x, y).With(Workload.OneThread).Profile(b => b[1] / b[2]).Summary();
    }

    private static Func<object> RatioOfVariances(Data data)
    {
        var (first, second) = (data.Values(1000), data.Values(1000));
        return () =>
            ForIndependentSamples(ForVariance(first), ForVariance(second))
                .With(Workload.OneThread)
                .Profile(v => v[1] / v[0])
                .Summary();
    }

    private static Func<object> Clusters(Data data)
    {
        var (x, y) = data.Regression(Large, [.. Enumerable.Repeat(0.5, 9)]);
        int[] labels = [.. y.Select((_, i) => i % 50)];
        return () => ForLinearRegression(x, y).With(Workload.OneThread).ClusteredBy(labels).Summary();
    }

    private static Func<object> Wide(Data data)
    {
        var (x, y) = data.Regression(2000, [.. Enumerable.Range(0, 99).Select(j => j % 2 * 0.1)]);
        return () => ForLinearRegression(x, y).With(Workload.OneThread).Summary();
    }

    private static Func<object> Pairs(Data data)
    {
        var (x, y) = data.Regression(600, [0.5]);
        var table = Dataset.FromColumns(("y", y), ("x", x.Select(row => row[0])), ("g", y.Select((_, i) => $"level {i % 30}")));
        return () => ForLinearRegression(table, "y ~ g + x").With(Workload.OneThread).Compare(Comparisons.AllPairs("g"));
    }

    private static Func<object> Equality(Data data)
    {
        double[] values = data.Values(30_000);
        int[] labels = [.. values.Select((_, i) => i / 30)];
        return () => ForGroupMeans(values, labels).With(Workload.OneThread).TestEquality();
    }

    /// <summary>A row is a constant, the predictors and the count.</summary>
    private static Func<object> PoissonEquations(Data data)
    {
        const int Width = 10;
        double[][] rows =
        [
            .. data.Rows(Large, Width - 1)
                .Select(double[] (x) => [1, .. x, Poisson.Sample(data.Random, Math.Exp(0.1 * x.Sum()))]),
        ];
        return () =>
            ForEquations(rows, Scores, new double[Width], Width).With(Workload.OneThread).Profile(1).ConfidenceInterval();

        static void Scores(ReadOnlySpan<double> row, ReadOnlySpan<double> beta, Span<double> destination)
        {
            double eta = 0;
            for (int j = 0; j < Width; j++)
                eta += row[j] * beta[j];
            double residual = row[Width] - Math.Exp(eta);
            for (int j = 0; j < Width; j++)
                destination[j] = row[j] * residual;
        }
    }

    /// <summary>A row is the instrument, x and y. The error of y is part of x.</summary>
    private static Func<object> Instruments(Data data)
    {
        double[][] rows =
        [
            .. data.Rows(80, 3)
                .Select(e => (z: e[0], x: e[0] + 0.6 * e[1] + 0.8 * e[2], error: e[1]))
                .Select(r => new[] { r.z, r.x, 1 + r.x + r.error }),
        ];
        return () => ForEquations(rows, Moments, [0, 0]).With(Workload.OneThread).Summary();

        static double[] Moments(double[] row, double[] beta)
        {
            double residual = row[2] - beta[0] - beta[1] * row[1];
            return [residual, residual * row[0]];
        }
    }

    private static Func<object> Decay(Data data)
    {
        double[][] rows =
        [
            .. data.Values(30).Select((error, i) => new[] { i / 7.5, 5 * Math.Exp(-0.6 * i / 7.5) + 0.3 * error }),
        ];
        return () => ForEquations(rows, Released.Equations.DecayScores, [4, 0.5]).With(Workload.OneThread).Summary();
    }

    /// <summary>Predictors and errors with mean 0 and variance 1, normal or exponential.</summary>
    public sealed class Data(bool skewed)
    {
        public Random Random { get; } = new Xoshiro256StarStar(1, threadSafe: false);

        public double[] Values(int n) =>
            [.. (skewed ? Exponential.Samples(Random, 1).Select(value => value - 1) : Normal.Samples(Random, 0, 1)).Take(n)];

        public double[][] Rows(int n, int columns) => [.. Values(n * columns).Chunk(columns)];

        public (double[][] X, double[] Y) Regression(int n, double[] slopes)
        {
            double[][] x = Rows(n, slopes.Length);
            return (x, [.. x.Zip(Values(n), (row, error) => row.Zip(slopes, (value, slope) => value * slope).Sum() + error)]);
        }
    }
}
