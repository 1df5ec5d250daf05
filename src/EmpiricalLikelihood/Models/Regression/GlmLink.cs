using EmpiricalLikelihood.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace EmpiricalLikelihood;

/// <summary>The function that takes a generalized linear model's mean μ to its linear predictor η. Immutable.</summary>
public sealed class GlmLink
{
    /// <summary>Below this η, the sum η + φ/Φ cancels, and a continued fraction gives it instead.</summary>
    private const double NormalTail = -8;

    /// <summary>Enough for that fraction to converge to rounding throughout the tail.</summary>
    private const int FractionTerms = 20;

    /// <summary>Under the complementary log-log link, μ is 1 long before this η, and the square of exp η is still finite.</summary>
    private const double MaxLogRate = 300;

    /// <summary>Below this η, exp η is about to underflow, and log μ is η to rounding.</summary>
    private const double MinLogRate = -700;

    private readonly string name;

    // Working with logarithms keeps the far tails, where μ or 1 − μ underflows.
    private GlmLink(
        string name,
        Func<double, double> link,
        Func<double, Jet> logMean,
        Func<double, Jet>? logComplement = null,
        Func<double, Jet>? mean = null
    ) => (this.name, Link, LogMean, LogComplement, Mean) = (name, link, logMean, logComplement, mean);

    internal Func<double, double> Link { get; }

    /// <summary>log μ as a function of η.</summary>
    internal Func<double, Jet> LogMean { get; }

    /// <summary>log(1 − μ) as a function of η, for the links that suit proportions.</summary>
    internal Func<double, Jet>? LogComplement { get; }

    /// <summary>μ as a function of η, for the links under which it can reach 0.</summary>
    internal Func<double, Jet>? Mean { get; }

    /// <summary>η = μ.</summary>
    public static GlmLink Identity() =>
        new("identity", mu => mu, Jet.Log, eta => Jet.Log(1 - eta).Mirror(), eta => new(eta, 1, 0, 0));

    /// <summary>η = log μ.</summary>
    public static GlmLink Log() =>
        new(
            "log",
            Math.Log,
            eta => new(eta, 1, 0, 0),
            eta =>
            {
                double mu = Math.Exp(eta);
                return Jet.Log(1 - mu).Of(new(1 - mu, -mu, -mu, -mu));
            }
        );

    /// <summary>η = 1/μ, for positive μ.</summary>
    public static GlmLink Reciprocal() => new("reciprocal", mu => 1 / mu, eta => -1 * Jet.Log(eta));

    /// <summary>η = √μ.</summary>
    public static GlmLink SquareRoot() =>
        new("square root", Math.Sqrt, eta => 2 * Jet.Log(eta), mean: eta => new(eta * eta, 2 * eta, 2, 0));

    /// <summary>η = log(μ/(1 − μ)).</summary>
    public static GlmLink Logit() => new("logit", mu => Math.Log(mu / (1 - mu)), LogLogistic, eta => LogLogistic(-eta).Mirror());

    /// <summary>η = Φ⁻¹(μ), where Φ is the standard normal distribution function.</summary>
    public static GlmLink Probit() =>
        new("probit", mu => Normal.InvCDF(0, 1, mu), LogNormalCdf, eta => LogNormalCdf(-eta).Mirror());

    /// <summary>η = log(−log(1 − μ)).</summary>
    public static GlmLink ComplementaryLogLog() =>
        new(
            "complementary log-log",
            mu => Math.Log(-Math.Log(1 - mu)),
            LogGumbelCdf,
            eta => -1 * Jet.Exp(Math.Min(eta, MaxLogRate))
        );

    /// <summary>The link's name.</summary>
    public override string ToString() => name;

    private static Jet LogLogistic(double eta)
    {
        double small = Math.Exp(-Math.Abs(eta)),
            large = 1 / (1 + small);
        var (mu, rest) = eta > 0 ? (large, small * large) : (small * large, large);
        return new(Math.Min(eta, 0) - SpecialFunctions.Log1p(small), rest, -mu * rest, mu * rest * (mu - rest));
    }

    private static Jet LogNormalCdf(double eta)
    {
        // The slope is the inverse of Mills's ratio, and the higher derivatives need its excess over −η.
        double value,
            slope,
            excess = 0;
        if (eta < NormalTail)
        {
            // Laplace's continued fraction.
            for (int k = FractionTerms; k > 0; k--)
                excess = k / (excess - eta);
            slope = excess - eta;
            value = Normal.PDFLn(0, 1, eta) - Math.Log(slope);
        }
        else
        {
            double mu = Normal.CDF(0, 1, eta);
            (value, slope) = (Math.Log(mu), Normal.PDF(0, 1, eta) / mu);
            excess = eta + slope;
        }
        double bend = -slope * excess;
        return new(value, slope, bend, -bend * excess - slope * (1 + bend));
    }

    private static Jet LogGumbelCdf(double eta)
    {
        if (eta < MinLogRate)
            return new(eta, 1, 0, 0);
        double rate = Math.Exp(Math.Min(eta, MaxLogRate)),
            rest = Math.Exp(-rate),
            mu = Math.Tanh(rate / 2) * (1 + rest);
        double slope = rate * rest / mu,
            bend = slope * (1 - rate - slope);
        return new(Math.Log(mu), slope, bend, bend * (1 - rate - slope) - slope * (rate + bend));
    }
}
