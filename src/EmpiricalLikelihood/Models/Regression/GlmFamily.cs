using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood;

/// <summary>
/// A generalized linear model's variance function V and link. Immutable. The estimating values are x (y − μ) μ′/V(μ), so
/// inference stays valid when V is wrong, as it is for overdispersed counts.
/// </summary>
public sealed class GlmFamily
{
    private readonly string name;

    /// <summary>V(μ) is μ to this power, times 1 − μ for proportions.</summary>
    private readonly int variancePower;

    private readonly bool isProportion;

    private GlmFamily(string name, int variancePower, bool isProportion, GlmLink? link, params GlmLink[] links)
    {
        (this.name, this.variancePower, this.isProportion, Link) = (name, variancePower, isProportion, link ?? links[0]);
        int index = Array.FindIndex(links, other => other.ToString() == Link.ToString());
        if (index < 0)
        {
            throw new ArgumentException(
                $"The {name} family has no {Link} link. Its links are: {string.Join<GlmLink>(", ", links)}.",
                nameof(link)
            );
        }

        IsLeastSquares = variancePower == 0 && index == 0;
    }

    internal GlmLink Link { get; }

    internal bool IsLeastSquares { get; }

    /// <summary>
    /// Whether the equations have just one root under any weights. The quasi-likelihood is not concave for the Gaussian's log and
    /// reciprocal links and the gamma's identity, and some weights leave it unbounded for the Poisson's identity and the binomial's log.
    /// </summary>
    internal bool HasOneRoot =>
        (name, Link.ToString())
            is not (("Gaussian", "log" or "reciprocal") or ("gamma" or "Poisson", "identity") or ("binomial", "log"));

    /// <summary>What a response must be, in words.</summary>
    internal string Support =>
        isProportion ? "from 0 to 1"
        : variancePower == 1 ? "at least 0"
        : "positive";

    /// <summary>V = 1, for any response.</summary>
    /// <param name="link">Identity (the default), log or reciprocal.</param>
    public static GlmFamily Gaussian(GlmLink? link = null) =>
        new("Gaussian", 0, false, link, GlmLink.Identity(), GlmLink.Log(), GlmLink.Reciprocal());

    /// <summary>
    /// V = μ(1 − μ), for responses from 0 to 1. Give counted successes and failures as rows of 1 and 0 with weights.
    /// </summary>
    /// <param name="link">Logit (the default), probit, complementary log-log, log or identity.</param>
    public static GlmFamily Binomial(GlmLink? link = null) =>
        new(
            "binomial",
            1,
            true,
            link,
            GlmLink.Logit(),
            GlmLink.Probit(),
            GlmLink.ComplementaryLogLog(),
            GlmLink.Log(),
            GlmLink.Identity()
        );

    /// <summary>V = μ, for responses of at least 0.</summary>
    /// <param name="link">Log (the default), identity or square root.</param>
    public static GlmFamily Poisson(GlmLink? link = null) =>
        new("Poisson", 1, false, link, GlmLink.Log(), GlmLink.Identity(), GlmLink.SquareRoot());

    /// <summary>V = μ², for positive responses.</summary>
    /// <param name="link">Reciprocal (the default), log or identity.</param>
    public static GlmFamily Gamma(GlmLink? link = null) =>
        new("gamma", 2, false, link, GlmLink.Reciprocal(), GlmLink.Log(), GlmLink.Identity());

    /// <summary>The family and its link.</summary>
    public override string ToString() => $"{name} ({Link} link)";

    internal bool Allows(double y) =>
        variancePower == 0 || (isProportion ? y is >= 0 and <= 1 : y > 0 || (y == 0 && variancePower == 1));

    /// <summary>−1 or 1 if a response is fitted ever better as η runs off that way, and otherwise 0.</summary>
    internal int Escape(double y) =>
        variancePower == 1 && (y == 0 || isProportion) && Link.Link(y) is var eta && double.IsInfinity(eta) ? Math.Sign(eta) : 0;

    /// <summary>
    /// The quasi-likelihood as a function of η, whose first derivative is the score (y − μ) μ′/V, and the Fisher weight μ′²/V.
    /// The score is NaN where η is impossible.
    /// </summary>
    /// <remarks>
    /// Where a response is at the end of its range, the score stays smooth as μ passes that end, and so it is continued there.
    /// A wall that the statistic does not rise against would stop every search.
    /// </remarks>
    internal (Jet Height, double Information) QuasiLikelihood(double y, double eta)
    {
        Jet log = Link.LogMean(eta);
        if (isProportion)
        {
            Jet logComplement = Link.LogComplement!(eta);
            double information = -log.First * logComplement.First;
            return (
                y == 0 ? logComplement
                : y == 1 ? log
                : y * log + (1 - y) * logComplement,
                information > 0 ? information : 0
            );
        }
        if (variancePower == 1 && y == 0 && Link.Mean is not null)
            return (-1 * Link.Mean(eta), 0);

        // First as a function of log μ.
        double mu = Math.Exp(log.Value);
        var (height, weight) = variancePower switch
        {
            0 => (new Jet(-(y - mu) * (y - mu) / 2, (y - mu) * mu, (y - 2 * mu) * mu, (y - 4 * mu) * mu), mu * mu),
            1 => (new Jet(y * log.Value - mu, y - mu, -mu, -mu), mu),
            _ => (new Jet(-y / mu - log.Value, y / mu - 1, -y / mu, y / mu), 1),
        };
        return (height.Of(log), weight * log.First * log.First);
    }
}
