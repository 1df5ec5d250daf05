#nullable enable

using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace EmpiricalLikelihood.Benchmarks.Stress;

/// <summary>One problem's random numbers, and the ordinary or hard data made from them.</summary>
internal sealed class Source(int seed)
{
    private readonly Xoshiro256StarStar random = new(seed, threadSafe: false);

    public bool IsHard { get; set; }

    /// <summary>Sizes count clusters, or a series' length in blocks, and each takes this many rows.</summary>
    public int RowsOfAUnit { get; set; } = 1;

    public double Uniform(double lower = 0, double upper = 1) => lower + (upper - lower) * random.NextDouble();

    public double PowerOfTen(double lower, double upper) => Math.Pow(10, Uniform(lower, upper));

    /// <summary>Both ends are included.</summary>
    public int Integer(int lower, int upper) => random.Next(lower, upper + 1);

    public bool Chance(double probability) => Uniform() < probability;

    /// <summary>A chance that only hard problems take.</summary>
    public bool Hazard(double probability) => IsHard && Chance(probability);

    public T OneOf<T>(params T[] choices) => choices[random.Next(choices.Length)];

    public double Gaussian() => Normal.Sample(random, 0, 1);

    public double Exponential() => -Math.Log(1 - Uniform());

    public double Count(double mean) => Poisson.Sample(random, mean);

    /// <summary>A number of rows for so many parameters, the small ones more often.</summary>
    public int Size(int parameters = 1)
    {
        var (least, most) = IsHard ? (parameters + 3, Math.Max(30, 4 * parameters)) : (Math.Max(20, 8 * parameters), 200);
        return RowsOfAUnit
            * (!IsHard && Chance(0.01) ? Integer(500, 2000) : (int)(least * Math.Pow((most + 1.0) / least, Uniform())));
    }

    /// <summary>A law with mean 0 and a variance near 1: normal, exponential or lognormal, and in hard problems heavy-tailed too.</summary>
    public Func<double> Errors() =>
        Hazard(0.25)
            ? () => StudentT.Sample(random, 0, 1, 2)
            : OneOf<Func<double>>(Gaussian, () => Exponential() - 1, () => (Math.Exp(Gaussian()) - Math.Exp(0.5)) / 2);

    /// <summary>Measurements or counts. Hard ones may be near 0 or far from it, have few values, or have a huge one.</summary>
    public double[] Values(int n)
    {
        Func<double> error = Errors();
        double centre = Hazard(0.1) ? PowerOfTen(1, 5)
            : IsHard ? Uniform(-1, 1)
            : Uniform(1, 5),
            rate = IsHard ? Uniform(0.2, 1) : Uniform(2, 10);
        return Spoiled(Chance(0.25) ? Arrays.Repeat(n, () => Count(rate)) : Arrays.Repeat(n, () => centre + error()));
    }

    /// <summary>In a hard problem, may make one value up to a million times the rest.</summary>
    public double[] Spoiled(double[] values)
    {
        if (Hazard(0.2))
            values[random.Next(values.Length)] = OneOf(-1, 1) * PowerOfTen(1, 6) * values.Average(Math.Abs);
        return values;
    }

    /// <summary>Rows of correlated or binary predictors. Hard ones may have rows of high leverage, or a category of one row.</summary>
    public double[][] Predictors(int n, int count)
    {
        double shared = IsHard ? OneOf(0, 2, 4) : OneOf(0, 0.7);
        double[] common = Arrays.Repeat(n, Gaussian);
        double[] Column(Func<double> error) =>
            Chance(0.2)
                ? Arrays.Repeat(n, () => Chance(0.5) ? 1.0 : 0)
                : Array.ConvertAll(common, value => shared * value + error());
        double[][] columns = Arrays.Repeat(count, () => Column(IsHard || Chance(0.3) ? Errors() : Gaussian));
        for (int row = Hazard(0.3) ? Integer(0, 2) : -1; row >= 0; row--)
        {
            double factor = Uniform(3, 13);
            Array.ForEach(columns, column => column[row] *= factor);
        }
        Spoiled(columns[0]);
        if (Hazard(0.05))
            columns[^1] = Arrays.Axis(n, 0);
        return Arrays.Rows(columns);
    }

    /// <summary>Mostly ones.</summary>
    public double[] Frequencies(int n)
    {
        int most =
            RowsOfAUnit > 1 || Chance(0.9) ? 1
            : Hazard(0.5) ? 30
            : 3;
        return Arrays.Repeat<double>(n, () => Integer(1, most));
    }

    /// <summary>One coordinate, or now and then a combination of all.</summary>
    public double[] Contrast(int dimension)
    {
        double[] contrast = Chance(0.15) ? Arrays.Repeat<double>(dimension, () => Integer(-2, 2)) : new double[dimension];
        contrast[random.Next(dimension)] = 1;
        return contrast;
    }
}
