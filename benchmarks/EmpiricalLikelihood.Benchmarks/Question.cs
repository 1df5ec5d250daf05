using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using MathNet.Numerics.Statistics;

namespace EmpiricalLikelihood.Benchmarks;

/// <summary>A question about an experiment's two arms of n rows each, on one thread.</summary>
/// <param name="Interval">Finds the interval from the caller's arrays.</param>
/// <param name="Resample">Does what a percentile bootstrap does once: draws both arms again, and finds their estimates.</param>
internal sealed record Question(ProfileWorkload Interval, Action Resample)
{
    private const double Probability = 0.95;

    /// <summary>Lognormal values. None is zero, so no rows can be merged.</summary>
    public static Question Lift(int n) =>
        Of(
            Lognormal(2, n),
            1,
            arm => Likelihood.ForMean(arm),
            m => m[1] / m[0] - 1,
            (arm, random) =>
            {
                double sum = 0;
                for (int i = 0; i < n; i++)
                    sum += arm[random.Next(n)];
                return sum / n;
            }
        );

    /// <summary>A row is a lognormal value and its product with another.</summary>
    public static Question LiftOfRatios(int n)
    {
        double[][] columns = Lognormal(4, n);
        double[][][] arms = [.. columns.Chunk(2).Select(pair => pair[0].Zip(pair[1], (x, y) => new[] { x * y, x }).ToArray())];
        return Of(
            arms,
            2,
            arm => Likelihood.ForMean(arm).Profile(m => m[0] / m[1]),
            r => r[1] / r[0] - 1,
            (arm, random) =>
            {
                var (above, below) = (0.0, 0.0);
                for (int i = 0; i < n; i++)
                {
                    double[] row = arm[random.Next(n)];
                    (above, below) = (above + row[0], below + row[1]);
                }
                return above / below;
            }
        );
    }

    /// <summary>A resample's quantile is found by selection, with no sort.</summary>
    public static Question Percentiles(int n)
    {
        var drawn = new double[n];
        return Of(
            Lognormal(2, n),
            1,
            arm => Likelihood.ForQuantile(arm, Probability),
            q => q[1] - q[0],
            (arm, random) =>
            {
                for (int i = 0; i < n; i++)
                    drawn[i] = arm[random.Next(n)];
                return ArrayStatistics.QuantileInplace(drawn, Probability);
            }
        );
    }

    /// <summary>Sorts a copy of each arm of <see cref="Percentiles"/>.</summary>
    public static Action Sorting(int n)
    {
        double[][] arms = Lognormal(2, n);
        return () => Array.ForEach(arms, arm => Array.Sort((double[])arm.Clone()));
    }

    public static Action AllPairs(int groups, int size)
    {
        double[] values = Lognormal(1, groups * size)[0];
        int[] labels = [.. Enumerable.Range(0, values.Length).Select(i => i / size)];
        return () => Likelihood.ForGroupMeans(values, labels).With(Workload.OneThread).Compare(Comparisons.AllPairs());
    }

    public static double[][] Skewed(int columns, int n) =>
        [.. Exponential.Samples(new Xoshiro256StarStar(1, threadSafe: false), 1).Chunk(n).Take(columns)];

    private static Question Of<TRow>(
        TRow[][] arms,
        int columns,
        Func<TRow[], Likelihood> model,
        Func<double[], double> function,
        Func<TRow[], Random, double> resampledEstimate
    )
    {
        // The framework's unseeded generator is its fastest.
        var random = new Random();
        return new(
            new(arms[0].Length, columns, () =>
                Likelihood
                    .ForIndependentSamples(arms.Select(arm => model(arm).With(Workload.OneThread)))
                    .Profile(function)
                    .ConfidenceInterval()
            ),
            () => function(Array.ConvertAll(arms, arm => resampledEstimate(arm, random)))
        );
    }

    private static double[][] Lognormal(int columns, int n) =>
        [.. LogNormal.Samples(new Xoshiro256StarStar(1, threadSafe: false), 0, 1).Chunk(n).Take(columns)];
}
