using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace EmpiricalLikelihood.Benchmarks;

/// <summary>Exponential rows, and a mean to test that is one standard error from theirs in every coordinate.</summary>
internal sealed class Workload
{
    private readonly double[]? column;

    public Workload(double[][] rows)
    {
        Rows = rows;
        column = rows[0].Length == 1 ? Array.ConvertAll(rows, row => row[0]) : null;
        Extended = Construct();
        Original = Extended.With(LikelihoodMethod.Original());
        Theta = [.. Extended.Estimate.Select(mean => mean + 1 / Math.Sqrt(rows.Length))];
        Far = [.. Extended.Estimate.Select(mean => mean + 100)];
    }

    public static SolverOptions OneThread { get; } = new(maxDegreeOfParallelism: 1);

    public double[][] Rows { get; }

    public Likelihood Extended { get; }

    public Likelihood Original { get; }

    public double[] Theta { get; }

    /// <summary>A point far outside the hull.</summary>
    public double[] Far { get; }

    /// <summary>A new likelihood on one thread, from the data as a caller would hold it.</summary>
    public Likelihood Construct() => (column is null ? Likelihood.ForMean(Rows) : Likelihood.ForMean(column)).With(OneThread);

    /// <summary>The estimating values at <see cref="Theta"/>, row after row.</summary>
    public double[] Values() => [.. Rows.SelectMany(row => row.Zip(Theta, (x, theta) => x - theta))];

    /// <param name="shape">Rows by columns, as in 100x5.</param>
    public static Workload Of(string shape)
    {
        int[] size = Array.ConvertAll(shape.Split('x'), int.Parse);
        return new(Draw(size[0], size[1]));
    }

    private static double[][] Draw(int n, int d)
    {
        var population = new Exponential(1, new Xoshiro256StarStar(n + d, threadSafe: false));
        return [.. Enumerable.Range(0, n).Select(_ => population.Samples().Take(d).ToArray())];
    }
}
