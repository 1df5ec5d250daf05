#nullable enable
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace EmpiricalLikelihood.Benchmarks.Released;

/// <summary>One problem's ordinary data. Frozen answers hold only while every draw is made in the same way and order.</summary>
internal sealed class Draws
{
    private readonly Xoshiro256StarStar random;
    private readonly int law;

    public Draws(int seed)
    {
        // Neighbouring seeds would share streams.
        random = new((int)((ulong)(seed + 1) * 0x9E3779B97F4A7C15 >> 33), threadSafe: false);
        Rows = Chance(0.02) ? 1000 : OneOf(20, 20, 50, 50, 200);
        law = OneOf(0, 0, 1, 2);
    }

    public int Rows { get; }

    public double Uniform(double lower, double upper) => lower + (upper - lower) * random.NextDouble();

    public bool Chance(double probability) => random.NextDouble() < probability;

    public int Below(int count) => random.Next(count);

    public T OneOf<T>(params T[] choices) => choices[Below(choices.Length)];

    public double Gaussian() => Normal.Sample(random, 0, 1);

    public double Count(double mean) => Poisson.Sample(random, mean);

    public double Waiting(double shape) => Gamma.Sample(random, shape, shape);

    /// <summary>Normal, exponential or lognormal throughout a problem, with mean 0 and variance 1.</summary>
    public double Error() =>
        law switch
        {
            0 => Gaussian(),
            1 => Waiting(1) - 1,
            _ => (Math.Exp(0.8 * Gaussian() - 0.32) - 1) / Math.Sqrt(Math.Exp(0.64) - 1),
        };

    /// <summary>Counts where the errors are normal, and otherwise amounts as skewed as the errors.</summary>
    public double Amount(double mean) => law == 0 ? Count(3 * mean) / 3 : mean * (1 + Error() / 1.1);

    public T[] Each<T>(Func<T> draw) => Repeat(Rows, draw);

    public static T[] Repeat<T>(int count, Func<T> draw) => [.. Enumerable.Range(0, count).Select(_ => draw())];
}
