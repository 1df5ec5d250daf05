using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace EmpiricalLikelihood.Simulation;

/// <summary>Draws for the Math.NET distributions that version 5.0.0 samples from another law, very slowly, or for ever.</summary>
internal static class Samplers
{
    /// <summary>Math.NET takes a random number for each trial or degree of freedom, which is cheap up to so many.</summary>
    private const int FewTerms = 100;

    /// <summary>Math.NET's Poisson counts overflow a little above this mean, where their skewness is only 3e-5.</summary>
    private const double NormalPoisson = 1e9;

    /// <summary>Below this chance of success, Math.NET's geometric counts can overflow.</summary>
    private const double RareSuccess = 1e-7;

    /// <summary>Below this shape Math.NET's gamma draws can underflow, and its beta then turns to a global random source.</summary>
    private const double SmallShape = 0.1;

    /// <summary>A draw in place of the distribution's own, with its parameters as they are now; null if its own is sound.</summary>
    public static Func<Random, double>? Replacing(IUnivariateDistribution population) =>
        population switch
        {
            // From another law.
            NegativeBinomial { R: var r, P: var p } => random =>
                DrawPoisson(random, r == 0 ? 0 : Gamma.Sample(random, r, 1) * (1 - p) / p),
            Chi { DegreesOfFreedom: var k } when k > FewTerms || k % 1 != 0 => random => Math.Sqrt(DrawChiSquared(random, k)),
            StudentT { DegreesOfFreedom: double.PositiveInfinity, Location: var mean, Scale: var scale } => random =>
                Normal.Sample(random, mean, scale),
            InverseGaussian { Mu: var mean, Lambda: var shape } => random => DrawInverseGaussian(random, mean, shape),
            ConwayMaxwellPoisson { Lambda: var lambda, Nu: var nu } => CountTable.Of(
                mode: Math.Floor(Math.Pow(lambda, 1 / nu)),
                k => lambda / Math.Pow(k + 1, nu)
            ),

            // Beyond the range of an integer or a double.
            Poisson { Lambda: var mean } => random => DrawPoisson(random, mean),
            Geometric { P: < RareSuccess and var p } => random =>
                Math.Ceiling(Exponential.Sample(random, -SpecialFunctions.Log1p(-p))),
            DiscreteUniform { LowerBound: var lower, UpperBound: int.MaxValue } => random =>
                lower + Math.Floor(random.NextDouble() * (int.MaxValue + 1.0 - lower)),
            Beta { A: var a, B: var b } => random => DrawBeta(random, a, b),
            BetaScaled { A: var a, B: var b, Location: var least, Scale: var scale } => random =>
                DrawBeta(random, a, b) * scale + least,

            // In a time that grows with a parameter.
            ChiSquared { DegreesOfFreedom: > FewTerms and var k } => random => DrawChiSquared(random, k),
            FisherSnedecor { DegreesOfFreedom1: var k, DegreesOfFreedom2: var m } when Math.Max(k, m) > FewTerms => random =>
                DrawChiSquared(random, k) / k / (DrawChiSquared(random, m) / m),
            Binomial { N: > FewTerms and var n, P: var p } => random => Resampler.Binomial(random, n, p),
            BetaBinomial { N: var n, A: var a, B: var b } => random => Resampler.Binomial(random, n, DrawBeta(random, a, b)),
            Hypergeometric { Population: var size, Success: var marked, Draws: var n } => CountTable.Of(
                mode: Math.Floor((n + 1.0) * (marked + 1.0) / (size + 2.0)),
                k => (marked - k) * (n - k) / ((k + 1) * (k + 1 + size - marked - n))
            ),
            Zipf { S: var s, N: var n } => random => DrawZipf(random, s, n),
            _ => null,
        };

    private static double DrawChiSquared(Random random, double freedom) => Gamma.Sample(random, freedom / 2, 0.5);

    private static double DrawPoisson(Random random, double mean) =>
        mean == 0 ? 0
        : mean < NormalPoisson ? Poisson.Sample(random, mean)
        : Math.Round(Normal.Sample(random, mean, Math.Sqrt(mean)));

    private static double DrawBeta(Random random, double a, double b)
    {
        return Math.Max(a, b) < SmallShape ? 1 / (1 + Math.Exp(LogGamma(b) - LogGamma(a))) : Beta.Sample(random, a, b);

        double LogGamma(double shape) => Math.Log(Gamma.Sample(random, shape + 1, 1)) - Exponential.Sample(random, 1) / shape;
    }

    /// <summary>One of two roots whose product is the squared mean. Math.NET finds the smaller by a difference that cancels.</summary>
    private static double DrawInverseGaussian(Random random, double mean, double shape)
    {
        double half = mean * Math.Pow(Normal.Sample(random, 0, 1), 2) / (2 * shape),
            factor = 1 + half + Math.Sqrt(half * (half + 2));
        return random.NextDouble() <= factor / (factor + 1) ? mean / factor : mean * factor;
    }

    /// <summary>Rejection from the whole part of a draw with density x⁻ˢ on [1, n + 1), which falls shortest at 1.</summary>
    private static double DrawZipf(Random random, double s, int n)
    {
        while (true)
        {
            double area = random.NextDouble() * Area(n),
                k = Math.Floor(Math.Exp(s == 1 ? area : SpecialFunctions.Log1p((1 - s) * area) / (1 - s)));
            if (k <= n && random.NextDouble() * k * Area(1 / k) <= Area(1))
                return k;
        }

        // Under x⁻ˢ, from 1 to 1 + width.
        double Area(double width) =>
            s == 1 ? SpecialFunctions.Log1p(width) : Doubles.Expm1((1 - s) * SpecialFunctions.Log1p(width)) / (1 - s);
    }
}
