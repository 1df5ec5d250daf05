using EmpiricalLikelihood.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace EmpiricalLikelihood;

/// <summary>The function that takes a generalized linear model's mean μ to its linear predictor η. Immutable.</summary>
public sealed class GlmLink
{
    private readonly string name;

    // Working with logarithms keeps the far tails, where μ or 1 − μ underflows.
    private GlmLink(
        string name,
        Func<double, double> link,
        Func<double, Jet> logMean,
        Func<double, Jet>? logRest = null,
        Func<double, Jet>? mean = null
    ) => (this.name, Link, LogMean, LogRest, Mean) = (name, link, logMean, logRest, mean);

    internal Func<double, double> Link { get; }

    /// <summary>log μ as a function of η.</summary>
    internal Func<double, Jet> LogMean { get; }

    /// <summary>log(1 − μ) as a function of η, for the links that suit proportions.</summary>
    internal Func<double, Jet>? LogRest { get; }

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
    public static GlmLink Probit() => new("probit", mu => Normal.InvCDF(0, 1, mu), LogNormal, eta => LogNormal(-eta).Mirror());

    /// <summary>η = log(−log(1 − μ)).</summary>
    public static GlmLink ComplementaryLogLog() =>
        new("complementary log-log", mu => Math.Log(-Math.Log(1 - mu)), LogExtreme, eta => -1 * Jet.Exp(Math.Min(eta, 300)));

    /// <summary>The link's name.</summary>
    public override string ToString() => name;

    private static Jet LogLogistic(double eta)
    {
        double small = Math.Exp(-Math.Abs(eta)),
            large = 1 / (1 + small);
        var (mu, rest) = eta > 0 ? (large, small * large) : (small * large, large);
        return new(Math.Min(eta, 0) - SpecialFunctions.Log1p(small), rest, -mu * rest, mu * rest * (mu - rest));
    }

    private static Jet LogNormal(double eta)
    {
        // The slope is the inverse of Mills's ratio. In the lower tail, Laplace's continued fraction gives its excess over −η.
        double excess = 0;
        for (int k = 20; eta < -8 && k > 0; k--)
            excess = k / (excess - eta);
        double slope = eta < -8 ? excess - eta : Normal.PDF(0, 1, eta) / Normal.CDF(0, 1, eta);
        if (eta >= -8)
            excess = eta + slope;
        double value = eta < -8 ? Normal.PDFLn(0, 1, eta) - Math.Log(slope) : Math.Log(Normal.CDF(0, 1, eta)),
            bend = -slope * excess;
        return new(value, slope, bend, -bend * excess - slope * (1 + bend));
    }

    private static Jet LogExtreme(double eta)
    {
        if (eta < -700)
            return new(eta, 1, 0, 0);
        double rate = Math.Exp(Math.Min(eta, 300)),
            rest = Math.Exp(-rate),
            mu = Math.Tanh(rate / 2) * (1 + rest);
        double slope = rate * rest / mu,
            bend = slope * (1 - rate - slope);
        return new(Math.Log(mu), slope, bend, bend * (1 - rate - slope) - slope * (rate + bend));
    }
}
