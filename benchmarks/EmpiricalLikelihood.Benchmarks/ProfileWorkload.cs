using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace EmpiricalLikelihood.Benchmarks;

/// <summary>A fit and a question on one thread. Predictors are standard normal and slopes 0.5, so tests of zero are far out.</summary>
/// <param name="Rows">How many rows the data have.</param>
/// <param name="Equations">The columns of the mean whose statistic is the unit of time, and of the data too in a regression.</param>
/// <param name="Run">Does the work from the caller's arrays.</param>
internal sealed record ProfileWorkload(int Rows, int Equations, Action Run)
{
    public const int Replicates = 999;

    private const double Slope = 0.5;

    private static Calibration Resampled => Calibration.Bootstrap(Replicates, maxDegreeOfParallelism: 1);

    public static ProfileWorkload LinearIntervals(int n, int p) => Linear(n, p, fit => fit.ConfidenceIntervals());

    public static ProfileWorkload LinearSummary(int n, int p) => Linear(n, p, fit => fit.Summary());

    public static ProfileWorkload ResampledSlope(int n, int p) =>
        Linear(n, p, fit => fit.Profile(1).With(Resampled).ConfidenceInterval());

    public static ProfileWorkload LogisticSummary(int n, int p) =>
        Generalized(n, p, GlmFamily.Binomial(), (random, eta) => Bernoulli.Sample(random, 1 / (1 + Math.Exp(-eta))));

    public static ProfileWorkload PoissonSummary(int n, int p) =>
        Generalized(n, p, GlmFamily.Poisson(), (random, eta) => Poisson.Sample(random, Math.Exp(eta)));

    public static ProfileWorkload VarianceSummary(int n)
    {
        double[] values = [.. Normal.Samples(Generator(), 0, 1).Take(n)];
        return new(n, 2, () => Likelihood.ForVariance(values).With(Workload.OneThread).Summary());
    }

    /// <summary>Two samples of n, with nine in ten values zero and the rest exponential.</summary>
    public static ProfileWorkload ResampledDifference(int n)
    {
        Random random = Generator();
        double[] Sample() => [.. Exponential.Samples(random, 1).Take(n).Select(value => random.Next(10) == 0 ? value : 0)];
        var (first, second) = (Sample(), Sample());
        return new(2 * n, 1, () =>
            Likelihood.ForMeanDifference(first, second).With(Workload.OneThread).With(Resampled).ConfidenceInterval()
        );
    }

    private static ProfileWorkload Linear(int n, int p, Action<Likelihood> ask)
    {
        var (x, y) = Draw(n, p, (random, eta) => Normal.Sample(random, eta, 1));
        return new(n, p, () => ask(Likelihood.ForLinearRegression(x, y).With(Workload.OneThread)));
    }

    private static ProfileWorkload Generalized(int n, int p, GlmFamily family, Func<Random, double, double> response)
    {
        var (x, y) = Draw(n, p, response);
        return new(n, p, () => Likelihood.ForGeneralizedLinearModel(x, y, family).With(Workload.OneThread).Summary());
    }

    /// <summary>Data for p coefficients, of which one is the intercept.</summary>
    private static (double[][] X, double[] Y) Draw(int n, int p, Func<Random, double, double> response)
    {
        Random random = Generator();
        double[][] x = [.. Normal.Samples(random, 0, 1).Chunk(p - 1).Take(n)];
        return (x, Array.ConvertAll(x, row => response(random, Slope * row.Sum())));
    }

    private static Xoshiro256StarStar Generator() => new(1, threadSafe: false);
}
