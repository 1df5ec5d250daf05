using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace EmpiricalLikelihood.Tests.Support;

/// <summary>Seeded samples.</summary>
internal static class Draw
{
    public static Random Source(int seed) => new Xoshiro256StarStar(unchecked(seed * 1_000_003 + 17), threadSafe: false);

    public static double Gaussian(this Random random) => Normal.Sample(random, 0, 1);

    public static double Skewed(this Random random) => Exponential.Sample(random, 1);

    public static double[] Vector(int length, Func<double> draw) => [.. Enumerable.Range(0, length).Select(_ => draw())];

    public static double[][] Rows(int n, int d, Func<double> draw) => [.. Enumerable.Range(0, n).Select(_ => Vector(d, draw))];

    /// <summary>Skewed, heavy-tailed and tied samples of full rank, from n = d + 1 upward.</summary>
    public static IEnumerable<(double[][] Rows, Random Random)> Awkward(int count)
    {
        for (int seed = 0; count > 0; seed++)
        {
            Random random = Source(seed);
            int d = 1 + random.Next(5),
                n = d + 1 + (seed % 3 == 0 ? random.Next(3) : random.Next(60));
            Func<double> draw = (seed % 4) switch
            {
                0 => random.Skewed,
                1 => () => Math.Exp(2 * random.Gaussian()),
                2 => () => random.Next(3),
                _ => random.Gaussian,
            };
            double[][] rows = Rows(n, d, draw);
            var withOnes = MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.DenseOfRowArrays(
                rows.Select(row => (double[])[1, .. row])
            );
            if (withOnes.Svd(computeVectors: false).S.Min() < 1e-3)
                continue;
            count--;
            yield return (rows, random);
        }
    }

    /// <summary>A random point strictly inside the hull.</summary>
    public static double[] Inside(this Random random, double[][] rows)
    {
        double[] weights = Vector(rows.Length, () => 0.01 + Math.Pow(random.Skewed(), 3));
        return [.. rows[0].Select((_, j) => rows.Zip(weights, (row, weight) => weight * row[j]).Sum() / weights.Sum())];
    }

    /// <summary>from + factor · (to − from).</summary>
    public static double[] Toward(this IReadOnlyList<double> from, IReadOnlyList<double> to, double factor) =>
        [.. from.Zip(to, (a, b) => a + factor * (b - a))];
}
