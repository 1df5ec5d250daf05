namespace EmpiricalLikelihood.Methods;

/// <summary>The extended likelihoods of Tsao and Wu (2013): an <see cref="ExtendedRatio"/> for each expansion factor.</summary>
/// <param name="name">The method's name.</param>
/// <param name="gamma">The expansion factor.</param>
/// <param name="constant">Where the Bartlett constant comes from, if the factor has one.</param>
internal sealed class ExtendedMethod(string name, ExtendedMethod.Formula gamma, BartlettSource? constant = null)
    : LikelihoodMethod(name)
{
    /// <summary>A 95% interval that Welch's size would widen by more than this share covers about 0.93 or less.</summary>
    private const double NotableWidening = 0.08;

    /// <summary>γ(l) for the sample size n and the Bartlett constant b.</summary>
    internal delegate Expansion Formula(double n, double b);

    /// <summary>Equation (3.4), γ = 1 + l/(2n). The statistic keeps the chi-square limit (Theorem 3.2).</summary>
    public static ExtendedMethod FirstOrder { get; } = new("EEL", (n, _) => new(Coefficient: 1 / (2 * n), Power: 1));

    /// <summary>Equation (3.11), γ = 1 + b l^δ/(2n), with the paper's δ = 1/√n by default. Coverage errs by O(n⁻²) (Theorem 3.3).</summary>
    public static ExtendedMethod SecondOrder(BartlettSource constant, double? delta) =>
        new(constant.Label("EEL2", delta), (n, b) => new(Coefficient: b / (2 * n), Power: delta ?? 1 / Math.Sqrt(n)), constant)
        {
            Constants = [constant.Given, delta],
        };

    public static ExtendedMethod With(ExpansionFactor factor) =>
        new($"EEL({factor})", (n, _) => factor.Gamma(n)) { Constants = factor.Constants };

    /// <summary>It is always the samples' own parameters that are expanded, before any function of them is taken.</summary>
    internal override LikelihoodRatio Bind(Model model)
    {
        Expansion factor = gamma(model.EffectiveSampleSize, constant?.For(model) ?? 0);
        return model is SampleModel sample
            ? (sample.HasInfiniteEstimate ? sample : new ExtendedRatio(sample, factor))
            : ((CompositeModel)model).Expand(factor);
    }

    internal override Expansion? FixedExpansion(double sampleSize) => constant is null ? gamma(sampleSize, 0) : null;

    internal override string? Remark(Model model) =>
        constant?.Remark(model) ?? (model is DifferenceModel ? RemarkOnSizes(model) : null);

    internal override LikelihoodMethod ForShareOfRows(double share) =>
        constant?.Times(share) is { } b ? new ExtendedMethod(ToString(), gamma, b) : this;

    /// <summary>A difference of means expands by its total size, which says little if one sample is much the smaller.</summary>
    private string? RemarkOnSizes(Model model)
    {
        const double Usual = 3.84;
        double welch = model.Support.Rows,
            b = constant?.For(model) ?? 0;
        return
            gamma(welch, b).At(Usual) > (1 + NotableWidening) * gamma(model.EffectiveSampleSize, b).At(Usual)
            && model.EffectiveSampleSize > 2 * welch
            ? "The samples differ much in size or spread. ForGroupMeans and ForIndependentSamples use Welch's effective size, and cover better here."
            : null;
    }
}
