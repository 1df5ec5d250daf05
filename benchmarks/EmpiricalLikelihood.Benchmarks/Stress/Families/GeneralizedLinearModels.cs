using MathNet.Numerics.Distributions;

namespace EmpiricalLikelihood.Benchmarks.Stress;

/// <summary>Every family with every link, and rare events.</summary>
internal static class GeneralizedLinearModels
{
    private static readonly Link Identity = new("identity", GlmLink.Identity(), mu => mu, eta => (eta, 1, 0)),
        Log = new("log", GlmLink.Log(), Math.Log, eta => (Math.Exp(eta), Math.Exp(eta), Math.Exp(eta))),
        Reciprocal =
            new("reciprocal", GlmLink.Reciprocal(), mu => 1 / mu, eta => (1 / eta, -1 / (eta * eta), 2 / (eta * eta * eta))),
        SquareRoot = new("square-root", GlmLink.SquareRoot(), Math.Sqrt, eta => (eta > 0 ? eta * eta : double.NaN, 2 * eta, 2)),
        Logit =
            new(
                "logit",
                GlmLink.Logit(),
                mu => Math.Log(mu / (1 - mu)),
                eta =>
                {
                    double mu = 1 / (1 + Math.Exp(-eta));
                    return (mu, mu * (1 - mu), mu * (1 - mu) * (1 - 2 * mu));
                }
            ),
        Probit =
            new(
                "probit",
                GlmLink.Probit(),
                mu => Normal.InvCDF(0, 1, mu),
                eta => (Normal.CDF(0, 1, eta), Normal.PDF(0, 1, eta), -eta * Normal.PDF(0, 1, eta))
            ),
        LogLog =
            new(
                "cloglog",
                GlmLink.ComplementaryLogLog(),
                mu => Math.Log(-Math.Log(1 - mu)),
                eta =>
                {
                    double rate = Math.Exp(eta),
                        survival = Math.Exp(-rate);
                    return (1 - survival, rate * survival, rate * survival * (1 - rate));
                }
            );

    private static readonly Family Gaussian =
            new("gaussian", GlmFamily.Gaussian, 1, 6, _ => (1, 0), (source, mu) => mu + 0.5 * source.Gaussian()),
        Binomial =
            new(
                "binomial",
                GlmFamily.Binomial,
                0.15,
                0.8,
                mu => (mu * (1 - mu), 1 - 2 * mu),
                (source, mu) => source.Chance(mu) ? 1 : 0
            ),
        Poisson = new("poisson", GlmFamily.Poisson, 0.7, 8, mu => (mu, 1), (source, mu) => source.Count(mu)),
        Gamma =
            new(
                "gamma",
                GlmFamily.Gamma,
                1,
                6,
                mu => (mu > 0 ? mu * mu : double.NaN, 2 * mu),
                (source, mu) => mu * (source.Exponential() + source.Exponential()) / 2
            );

    public static Kind[] Kinds =>
        [
            Of(Gaussian, Identity, 0.5),
            Of(Gaussian, Log, 0.7),
            Of(Gaussian, Reciprocal, 0.5),
            Of(Binomial, Logit, 2),
            Of(Binomial, Probit, 0.7),
            Of(Binomial, LogLog, 0.7),
            Of(Binomial, Log, 0.5),
            Of(Binomial, Identity, 0.5),
            Of(Binomial with { Name = "rare-binomial", Least = 0.02, Most = 0.2 }, Logit, 1.5),
            Of(Poisson, Log, 2),
            Of(Poisson, Identity, 0.5),
            Of(Poisson, SquareRoot, 0.7),
            Of(Poisson with { Name = "rare-poisson", Least = 0.03, Most = 0.5 }, Log, 1.5),
            Of(Gamma, Reciprocal, 0.7),
            Of(Gamma, Log, 0.7),
            Of(Gamma, Identity, 0.5),
        ];

    private static Kind Of(Family family, Link link, double share) =>
        new($"glm-{family.Name}-{link.Name}", share, source => Draw(source, family, link));

    private static Problem Draw(Source source, Family family, Link link)
    {
        int p = source.OneOf(2, 2, 3, 4),
            n = source.Size(family.Most < 1 ? 6 * p : p + 3);
        double[][] x = Arrays.Rows(
            Source.Repeat(p - 1, () => source.Chance(0.2) ? source.Tied(n) : Source.Repeat(n, source.Errors()))
        );

        // The coefficients keep every true mean within the family's usual range.
        double low = link.Eta(family.Least),
            high = link.Eta(family.Most),
            slope = source.Uniform(-1, 1) * (high - low) / 2 / Math.Max(1, x.Max(row => Math.Abs(row.Sum())));
        double[] truth = [(low + high) / 2, .. Enumerable.Repeat(slope, p - 1)],
            y = Array.ConvertAll(x, row => family.Draw(source, link.Mean(truth[0] + slope * row.Sum()).Value)),
            frequencies = source.Frequencies(n),
            contrast = source.Contrast(p);
        double[][] rows = [.. x.Zip(y, (row, response) => (double[])[1, .. row, response])];
        GlmFamily model = family.Create(link.Public);
        RootRefit refit = LinearModels.Refit(rows, (response, eta) => Score(family, link, response, eta), contrast);
        return new($"{model}; a row is 1, x, y", rows, frequencies, () =>
            Likelihood.ForGeneralizedLinearModel(x, y, model, weights: frequencies)
        )
        {
            Contrast = contrast,
            Start = truth,
            HasOtherRoots = link == Reciprocal && family == Gaussian,
            Refit = refit.At,
            EstimateFault = estimate => refit.EstimateFault(frequencies, truth, estimate),
        };
    }

    /// <summary>(y − μ) μ′/V and its derivative; NaN where the mean is outside the family's range.</summary>
    private static (double Value, double Slope) Score(Family family, Link link, double y, double eta)
    {
        var (mu, first, second) = link.Mean(eta);
        var (variance, rise) = family.Variance(mu);
        return variance > 0
            ? ((y - mu) * first / variance, ((y - mu) * (second - first * first * rise / variance) - first * first) / variance)
            : (double.NaN, double.NaN);
    }

    /// <summary>A link, and the mean with its two derivatives.</summary>
    private sealed record Link(
        string Name,
        GlmLink Public,
        Func<double, double> Eta,
        Func<double, (double Value, double First, double Second)> Mean
    );

    /// <summary>A family: the range of its true means, its variance function with its derivative, and its responses.</summary>
    private sealed record Family(
        string Name,
        Func<GlmLink, GlmFamily> Create,
        double Least,
        double Most,
        Func<double, (double Value, double Slope)> Variance,
        Func<Source, double, double> Draw
    );
}
