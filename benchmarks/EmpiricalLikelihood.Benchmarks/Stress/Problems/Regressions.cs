#nullable enable

using MathNet.Numerics.Distributions;

namespace EmpiricalLikelihood.Benchmarks.Stress;

/// <summary>Linear and generalized linear regressions. A row is a 1, the predictors and the response.</summary>
internal static class Regressions
{
    private static readonly Link Identity = new(GlmLink.Identity(), mu => mu, eta => (eta, 1, 0)),
        Log = new(GlmLink.Log(), Math.Log, eta => (Math.Exp(eta), Math.Exp(eta), Math.Exp(eta))),
        Reciprocal = new(GlmLink.Reciprocal(), mu => 1 / mu, eta => (1 / eta, -1 / (eta * eta), 2 / (eta * eta * eta))),
        SquareRoot = new(GlmLink.SquareRoot(), Math.Sqrt, eta => (eta > 0 ? eta * eta : double.NaN, 2 * eta, 2)),
        Logit =
            new(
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
                GlmLink.Probit(),
                mu => Normal.InvCDF(0, 1, mu),
                eta => (Normal.CDF(0, 1, eta), Normal.PDF(0, 1, eta), -eta * Normal.PDF(0, 1, eta))
            ),
        LogLog =
            new(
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
            new(GlmFamily.Gaussian, 1, 6, _ => (1, 0), (source, mu) => mu + 0.5 * source.Gaussian()),
        Binomial =
            new(GlmFamily.Binomial, 0.15, 0.8, mu => (mu * (1 - mu), 1 - 2 * mu), (source, mu) => source.Chance(mu) ? 1 : 0),
        Poisson = new(GlmFamily.Poisson, 0.7, 8, mu => (mu, 1), (source, mu) => source.Count(mu)),
        Gamma =
            new(
                GlmFamily.Gamma,
                1,
                6,
                mu => (mu > 0 ? mu * mu : double.NaN, 2 * mu),
                (source, mu) => mu * (source.Exponential() + source.Exponential()) / 2
            );

    private static readonly (Family, Link)[] Usual =
    [
        (Binomial, Logit),
        (Binomial, Logit),
        (Poisson, Log),
        (Poisson, Log),
        (Binomial, Probit),
        (Binomial, LogLog),
        (Gamma, Log),
    ];

    /// <summary>Rare events, and links under which a mean can leave its range or a fit can have several roots.</summary>
    private static readonly (Family, Link)[] Awkward =
    [
        (Binomial with { Least = 0.02, Most = 0.2 }, Logit),
        (Poisson with { Least = 0.03, Most = 0.5 }, Log),
        (Gaussian, Log),
        (Gaussian, Reciprocal),
        (Binomial, Log),
        (Binomial, Identity),
        (Poisson, Identity),
        (Poisson, SquareRoot),
        (Gamma, Reciprocal),
        (Gamma, Identity),
    ];

    public static Sample Linear(Source source, int slopes)
    {
        double[][] x = source.Predictors(source.Size(slopes + 1), slopes);
        Func<double> error = source.Errors();
        double slope = source.OneOf(0, 0.5, 1, 2),
            fanning = source.OneOf(0, 0.5);
        double[] y = source.Spoiled(
            Array.ConvertAll(x, row => 1 + slope * row.Sum() + (1 + fanning * Math.Tanh(row[0])) * error())
        );
        static Likelihood Fit(Sample sample) =>
            Likelihood.ForLinearRegression(Predictors(sample), Arrays.Column(sample.Rows, ^1), weights: sample.Weights);
        var model = new Model(
            "Linear regression; a row is 1, x, y",
            Fit,
            null,
            [0, -1, .. new int[slopes - 1], 1],
            [1, 2, .. Enumerable.Repeat(1, slopes - 1)]
        );
        return Of(
            source,
            model,
            x,
            source.Hazard(0.15) ? Array.ConvertAll(y, Math.Round) : y,
            new double[slopes + 1],
            (response, eta) => (response - eta, -1)
        );
    }

    public static Sample Generalized(Source source, int slopes)
    {
        var (family, link) = source.OneOf(source.Hazard(0.5) ? Awkward : Usual);
        bool isBinary = family.Most < 1;
        double[][] x = source.Predictors(source.Size((isBinary ? 3 : 1) * (slopes + 1)), slopes);

        // The coefficients keep every true mean within the family's usual range.
        double low = link.Eta(family.Least),
            high = link.Eta(family.Most),
            slope = source.Uniform(-1, 1) * (high - low) / 2 / Math.Max(1, x.Max(row => Math.Abs(row.Sum())));
        double[] truth = [(low + high) / 2, .. Enumerable.Repeat(slope, slopes)],
            y = Array.ConvertAll(x, row => family.Draw(source, link.Mean(truth[0] + slope * row.Sum()).Value));
        GlmFamily named = family.Create(link.Public);
        Likelihood Fit(Sample sample) =>
            Likelihood.ForGeneralizedLinearModel(
                Predictors(sample),
                Arrays.Column(sample.Rows, ^1),
                named,
                weights: sample.Weights
            );
        var model = new Model(
            $"{named}; a row is 1, x, y",
            Fit,
            null,
            [0, 1, .. new int[slopes]],
            [0, -1, .. new int[slopes - 1]]
        )
        {
            HasOtherRoots = Array.IndexOf(Awkward, (family, link)) > 1,
        };
        return Of(source, model, x, y, truth, (response, eta) => Score(family, link, response, eta)) with
        {
            IsClear = !isBinary || Math.Min(y.Sum(), y.Length - y.Sum()) >= 8 * (slopes + 1),
        };
    }

    private static double[][] Predictors(Sample sample) => Array.ConvertAll(sample.Rows, row => row[1..^1]);

    /// <summary>The estimating values are the predictors times a score, which is given with its derivative in the linear predictor.</summary>
    private static Sample Of(
        Source source,
        Model model,
        double[][] x,
        double[] y,
        double[] start,
        Func<double, double, (double Value, double Slope)> score
    )
    {
        EstimatingFunction equations = (row, beta, values) =>
        {
            double value = score(row[^1], Arrays.Dot(beta, row)).Value;
            for (int j = 0; j < beta.Length; j++)
                values[j] = row[j] * value;
        };
        EstimatingFunction jacobian = (row, beta, derivatives) =>
        {
            double slope = score(row[^1], Arrays.Dot(beta, row)).Slope;
            for (int j = 0; j < beta.Length; j++)
            {
                for (int k = 0; k < beta.Length; k++)
                    derivatives[j * beta.Length + k] = row[j] * row[k] * slope;
            }
        };
        model = model with { Refit = new RootRefit(equations, jacobian).At, Equations = model.HasOtherRoots ? null : equations };
        return new(model, [.. x.Zip(y, (row, response) => (double[])[1, .. row, response])], source.Frequencies(y.Length), start);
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
        GlmLink Public,
        Func<double, double> Eta,
        Func<double, (double Value, double First, double Second)> Mean
    );

    /// <summary>A family: the range of its true means, its variance function with its derivative, and its responses.</summary>
    private sealed record Family(
        Func<GlmLink, GlmFamily> Create,
        double Least,
        double Most,
        Func<double, (double Value, double Slope)> Variance,
        Func<Source, double, double> Draw
    );
}
