using static EmpiricalLikelihood.GlmLink;
using static EmpiricalLikelihood.Models.GlmRoots;

namespace EmpiricalLikelihood;

/// <summary>
/// A generalized linear model's variance function V and link. Immutable. The estimating values are x (y − μ) μ′/V(μ), so
/// inference stays valid when V is wrong, as it is for overdispersed counts.
/// </summary>
public sealed class GlmFamily
{
    private readonly string name;
    private readonly Variance variance;
    private readonly bool isCanonical;

    /// <summary>The first of the links is the canonical one, and the default.</summary>
    private GlmFamily(string name, Variance variance, GlmLink? link, params (GlmLink Link, GlmRoots Roots)[] links)
    {
        (this.name, this.variance, Link) = (name, variance, link ?? links[0].Link);
        int index = Array.FindIndex(links, other => other.Link.ToString() == Link.ToString());
        if (index < 0)
        {
            string known = string.Join(", ", links.Select(other => other.Link));
            throw Failure.Argument(nameof(link), $"The {name} family has no {Link} link. Its links are: {known}.");
        }
        (isCanonical, Roots) = (index == 0, links[index].Roots);
    }

    private enum Variance
    {
        Constant,
        Binomial,
        Mean,
        SquaredMean,
    }

    internal GlmLink Link { get; }

    internal GlmRoots Roots { get; }

    internal bool IsBinomial => variance == Variance.Binomial;

    internal bool IsLeastSquares => isCanonical && variance == Variance.Constant;

    /// <summary>Whether means can lie on both sides of a pole of the inverse link, at η = 0.</summary>
    internal bool HasPole => variance == Variance.Constant && double.IsInfinity(Link.Inverse(0));

    /// <summary>The ends of the range of a mean.</summary>
    internal (double Least, double Greatest) Range =>
        (variance == Variance.Constant ? double.NegativeInfinity : 0, IsBinomial ? 1 : double.PositiveInfinity);

    /// <summary>What a response must be, in words.</summary>
    internal string Support =>
        variance == Variance.Binomial ? "from 0 to 1"
        : variance == Variance.Mean ? "at least 0"
        : "positive";

    /// <summary>What is usually done about fitted means outside the range.</summary>
    internal string Remedy =>
        variance != Variance.Binomial
            ? "The log link keeps every mean positive."
            : "The logit link keeps every mean inside. The usual stand-ins are the Poisson family with the log link for risk ratios, and a linear regression for risk differences.";

    /// <summary>V = 1, for any response.</summary>
    /// <param name="link">Identity (the default), log or reciprocal.</param>
    public static GlmFamily Gaussian(GlmLink? link = null) =>
        new("Gaussian", Variance.Constant, link, (Identity(), One), (Log(), Several), (Reciprocal(), Several));

    /// <summary>V = μ(1 − μ), for responses from 0 to 1. Give counted successes and failures as rows of 1 and 0 with weights.</summary>
    /// <param name="link">Logit (the default), probit, complementary log-log, log or identity.</param>
    public static GlmFamily Binomial(GlmLink? link = null) =>
        new(
            "binomial",
            Variance.Binomial,
            link,
            (Logit(), One),
            (Probit(), One),
            (ComplementaryLogLog(), One),
            (Log(), AtMostOne),
            (Identity(), One)
        );

    /// <summary>V = μ, for responses of at least 0.</summary>
    /// <param name="link">Log (the default), identity or square root.</param>
    public static GlmFamily Poisson(GlmLink? link = null) =>
        new("Poisson", Variance.Mean, link, (Log(), One), (Identity(), AtMostOne), (SquareRoot(), One));

    /// <summary>V = μ², for positive responses.</summary>
    /// <param name="link">Reciprocal (the default), log or identity.</param>
    public static GlmFamily Gamma(GlmLink? link = null) =>
        new("gamma", Variance.SquaredMean, link, (Reciprocal(), One), (Log(), One), (Identity(), Several));

    /// <summary>The family and its link.</summary>
    public override string ToString() => $"{name} ({Link} link)";

    internal bool Allows(double y) => IsPossible(y) && (y > 0 || variance != Variance.SquaredMean);

    /// <summary>The means of some linear predictors. They stay in the family's range if the estimate's mean is in it.</summary>
    internal ValueRange[] Means(IEnumerable<ValueRange> linear, double estimate)
    {
        ValueRange[] pieces = Link.Branch(estimate).Cut(linear),
            means = ValueRange.Union(pieces.Select(one => ValueRange.Between(Link.Inverse(one.Lower), Link.Inverse(one.Upper))));
        return IsPossible(Link.Inverse(estimate)) ? new ValueRange(Range.Least, Range.Greatest).Cut(means) : means;
    }

    internal bool IsPossible(double mean) => mean >= Range.Least && mean <= Range.Greatest;

    /// <summary>−1 or 1 if a response is fitted ever better as η runs off that way, and otherwise 0.</summary>
    internal int Escape(double y) =>
        (y == Range.Least || y == Range.Greatest) && Link.Link(y) is var eta && double.IsInfinity(eta) ? Math.Sign(eta) : 0;

    /// <summary>The Fisher weight μ′²/V, for the families whose quasi-likelihood need not be concave.</summary>
    internal double Information(double eta)
    {
        double slope = (variance == Variance.Constant ? Link.Mean!(eta) : Link.LogMean(eta)).First;
        return slope * slope;
    }

    /// <summary>
    /// Each row's quasi-likelihood as a function of η. Its first derivative is the score (y − μ) μ′/V, which is not finite where η
    /// is impossible. The linear predictors may lie in one of the destination's columns.
    /// </summary>
    internal void QuasiLikelihood(ReadOnlySpan<double> y, ReadOnlySpan<double> eta, int count, JetColumns destination)
    {
        if (isCanonical && variance == Variance.Binomial)
            Kernels.Widest.LogisticJets(y, eta, destination);
        else if (isCanonical && variance == Variance.Mean)
            Kernels.Widest.ExponentialJets(y, eta, destination);
        else
            RowByRow(y.Slice(0, count), eta, destination);
        destination.ClearPadding(count);
    }

    /// <summary>Writes each row's −μ and its two derivatives in η, in the places of the score and its own. That is the canonical score of a zero.</summary>
    internal void WriteNegativeMeans(ReadOnlySpan<double> zeros, ReadOnlySpan<double> eta, int count, JetColumns destination)
    {
        if (isCanonical && variance != Variance.SquaredMean)
        {
            QuasiLikelihood(zeros, eta, count, destination);
            return;
        }

        for (int i = 0; i < count; i++)
        {
            Jet mean = Link.Mean?.Invoke(eta[i]) ?? Jet.Exp(Link.LogMean(eta[i]).Value).Of(Link.LogMean(eta[i]));
            destination.Set(i, new(0, -mean.Value, -mean.First, -mean.Second));
        }

        destination.ClearPadding(count);
    }

    private void RowByRow(ReadOnlySpan<double> y, ReadOnlySpan<double> eta, JetColumns destination)
    {
        for (int i = 0; i < y.Length; i++)
        {
            Jet row = variance switch
            {
                Variance.Constant => GaussianRow(y[i], eta[i]),
                Variance.Binomial => BinomialRow(y[i], eta[i]),
                Variance.Mean => PoissonRow(y[i], eta[i]),
                _ => GammaRow(y[i], eta[i]),
            };
            destination.Set(i, row);
        }
    }

    private Jet GaussianRow(double y, double eta)
    {
        Jet mean = Link.Mean!(eta);
        double residual = y - mean.Value;
        return new Jet(-residual * residual / 2, residual, -1, 0).Of(mean);
    }

    // Where a response is at the end of its range, the score stays smooth as μ passes that end, and so it is continued there.
    // A wall that the statistic does not rise against would stop every search.
    private Jet BinomialRow(double y, double eta) =>
        y == 0 ? Link.LogComplement!(eta)
        : y == 1 ? Link.LogMean(eta)
        : y * Link.LogMean(eta) + (1 - y) * Link.LogComplement!(eta);

    private Jet PoissonRow(double y, double eta) => y == 0 ? -1 * Link.Mean!(eta) : y * Link.LogMean(eta) + -1 * Link.Mean!(eta);

    private Jet GammaRow(double y, double eta)
    {
        Jet log = Link.LogMean(eta);
        double ratio = y / Link.Inverse(eta);
        return new Jet(-ratio - log.Value, ratio - 1, -ratio, ratio).Of(log);
    }
}
