using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace EmpiricalLikelihood.Benchmarks.Stress;

/// <summary>One problem's random numbers, and the awkward data made from them.</summary>
internal sealed class Source(int seed)
{
    private readonly Xoshiro256StarStar random = new(seed, threadSafe: false);

    public double Uniform(double lower = 0, double upper = 1) => lower + (upper - lower) * random.NextDouble();

    public double PowerOfTen(double lower, double upper) => Math.Pow(10, Uniform(lower, upper));

    /// <summary>Both ends are included.</summary>
    public int Integer(int lower, int upper) => random.Next(lower, upper + 1);

    public bool Chance(double probability) => Uniform() < probability;

    public T OneOf<T>(params T[] choices) => choices[random.Next(choices.Length)];

    public double Gaussian() => Normal.Sample(random, 0, 1);

    public double Exponential() => -Math.Log(1 - Uniform());

    public double Count(double mean) => Poisson.Sample(random, mean);

    public static T[] Repeat<T>(int n, Func<T> draw) => [.. Enumerable.Range(0, n).Select(_ => draw())];

    /// <summary>A number of rows: mostly up to 60, the small ones more often, and now and then thousands.</summary>
    public int Size(int least = 5) => Chance(0.003) ? Integer(1000, 4000) : (int)(least * Math.Pow(61.0 / least, Uniform()));

    /// <summary>A law of errors with mean 0: normal, skewed, very skewed or heavy-tailed.</summary>
    public Func<double> Errors() =>
        OneOf<Func<double>>(
            Gaussian,
            () => Exponential() - 1,
            () => Math.Exp(Gaussian()) - Math.Exp(0.5),
            () => StudentT.Sample(random, 0, 1, 3)
        );

    /// <summary>Continuous values, some in other units or far from 0.</summary>
    public double[] Continuous(int n)
    {
        Func<double> error = Errors();
        double unit = Chance(0.2) ? PowerOfTen(-9, 9) : 1,
            centre = Chance(0.1) ? PowerOfTen(1, 5) : Uniform(-1, 1);
        return Repeat(n, () => unit * (centre + error()));
    }

    /// <summary>A few whole numbers, each many times, and often just two.</summary>
    public double[] Tied(int n)
    {
        int top = OneOf(1, 1, 2, 4);
        double zeros = OneOf(0, 0, 0.6);
        return Repeat<double>(n, () => Chance(zeros) ? 0 : Integer(0, top));
    }

    /// <summary>Makes one of the values up to 1e9 times the rest.</summary>
    public double[] WithHugeValue(double[] values)
    {
        values[random.Next(values.Length)] = OneOf(-1, 1) * PowerOfTen(2, 9) * values.Average(Math.Abs);
        return values;
    }

    public double[] AnyValues(int n) =>
        Chance(0.5) ? Continuous(n)
        : Chance(0.6) ? Tied(n)
        : WithHugeValue(Continuous(n));

    /// <summary>Mostly ones.</summary>
    public double[] Frequencies(int n) => Chance(0.85) ? Repeat(n, () => 1.0) : UnequalFrequencies(n);

    public double[] UnequalFrequencies(int n)
    {
        int most = OneOf(3, 30);
        return Repeat<double>(n, () => Chance(0.05) ? 0 : Integer(1, most));
    }

    /// <summary>One coordinate, or now and then a combination of all.</summary>
    public double[] Contrast(int dimension)
    {
        double[] contrast = Chance(0.15) ? Repeat<double>(dimension, () => Integer(-2, 2)) : new double[dimension];
        contrast[random.Next(dimension)] = 1;
        return contrast;
    }
}
