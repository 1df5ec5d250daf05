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
    private GlmLink(string name, Func<double, double> link, Func<double, double> inverse, Func<double, Jet> logMean) =>
        (this.name, Link, Inverse, LogMean) = (name, link, inverse, logMean);

    internal Func<double, double> Link { get; }

    internal Func<double, double> Inverse { get; }

    /// <summary>log μ as a function of η.</summary>
    internal Func<double, Jet> LogMean { get; }

    /// <summary>log(1 − μ) as a function of η, for the links that suit proportions.</summary>
    internal Func<double, Jet>? LogComplement { get; private init; }

    /// <summary>μ as a function of η, for the links that suit other responses.</summary>
    internal Func<double, Jet>? Mean { get; private init; }

    /// <summary>Whether η is a power of μ, and so has units.</summary>
    private bool IsPower { get; init; }

    /// <summary>Whether μ turns, or has a pole, at η = 0.</summary>
    private bool IsSplitAtZero { get; init; }

    /// <summary>η = μ.</summary>
    public static GlmLink Identity() =>
        new("identity", mu => mu, eta => eta, Jet.Log)
        {
            LogComplement = eta => Jet.Log(1 - eta).Mirror(),
            Mean = eta => new(eta, 1, 0, 0),
            IsPower = true,
        };

    /// <summary>η = log μ.</summary>
    public static GlmLink Log() =>
        new("log", Math.Log, Math.Exp, eta => new(eta, 1, 0, 0)) { LogComplement = LogOneLessExp, Mean = Jet.Exp };

    /// <summary>η = 1/μ. Only the Gaussian family lets μ be negative.</summary>
    public static GlmLink Reciprocal() =>
        new("reciprocal", mu => 1 / mu, eta => 1 / eta, eta => -1 * Jet.Log(eta))
        {
            Mean = OneOver,
            IsPower = true,
            IsSplitAtZero = true,
        };

    /// <summary>η = √μ.</summary>
    public static GlmLink SquareRoot() =>
        new("square root", Math.Sqrt, eta => eta * eta, eta => 2 * Jet.Log(eta))
        {
            Mean = eta => new(eta * eta, 2 * eta, 2, 0),
            IsPower = true,
            IsSplitAtZero = true,
        };

    /// <summary>η = log(μ/(1 − μ)).</summary>
    public static GlmLink Logit() =>
        new("logit", mu => Math.Log(mu / (1 - mu)), SpecialFunctions.Logistic, LogLogistic)
        {
            LogComplement = eta => LogLogistic(-eta).Mirror(),
        };

    /// <summary>η = Φ⁻¹(μ), where Φ is the standard normal distribution function.</summary>
    public static GlmLink Probit() =>
        new("probit", mu => Normal.InvCDF(0, 1, mu), eta => Normal.CDF(0, 1, eta), LogNormalCdf)
        {
            LogComplement = eta => LogNormalCdf(-eta).Mirror(),
        };

    /// <summary>η = log(−log(1 − μ)).</summary>
    public static GlmLink ComplementaryLogLog() =>
        new("complementary log-log", mu => Math.Log(-Math.Log(1 - mu)), eta => Math.Exp(LogGumbelCdf(eta).Value), LogGumbelCdf)
        {
            LogComplement = eta => -1 * Jet.Exp(Math.Min(eta, MaxLogRate)),
        };

    /// <summary>The link's name.</summary>
    public override string ToString() => name;

    /// <summary>A change in η that is large but not absurd, where the largest η has this magnitude.</summary>
    internal double Unit(double magnitude) => IsPower && magnitude > 0 ? 1 / Doubles.UnitScale(magnitude) : 1;

    /// <summary>The η round one over which the mean is monotone.</summary>
    internal ValueRange Branch(double eta) =>
        !IsSplitAtZero ? ValueRange.Whole
        : eta < 0 ? new(double.NegativeInfinity, -double.Epsilon)
        : new(double.Epsilon, double.PositiveInfinity);

    /// <summary>Whether the mean falls as η rises on that branch.</summary>
    internal bool Falls(double eta) => eta < 0 ? Inverse(-1) < Inverse(-2) : Inverse(2) < Inverse(1);

    private static Jet OneOver(double eta)
    {
        double mu = 1 / eta,
            square = mu * mu;
        return new(mu, -square, 2 * square * mu, -6 * square * square);
    }

    private static Jet LogOneLessExp(double eta)
    {
        double mu = Math.Exp(eta);
        return Jet.Log(1 - mu).Of(new(1 - mu, -mu, -mu, -mu));
    }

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
