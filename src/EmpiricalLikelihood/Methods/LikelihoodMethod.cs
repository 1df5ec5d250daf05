using System.Text.Json.Serialization;

namespace EmpiricalLikelihood;

/// <summary>
/// Which empirical likelihood to use. Immutable. <see cref="Extended()"/> is the default and the one to prefer.
/// </summary>
/// <remarks>Below, l is the original statistic, n the sample size and b the Bartlett constant.</remarks>
[JsonConverter(typeof(NameConverter<LikelihoodMethod>))]
[System.ComponentModel.TypeConverter(typeof(NameTypeConverter))]
public abstract class LikelihoodMethod
{
    /// <summary>The range of a tuning constant, whose square and its reciprocal must stay far from overflow.</summary>
    private const double MinTuning = 1e-12,
        MaxTuning = 1e12;

    private readonly string name;

    private protected LikelihoodMethod(string name) => this.name = name;

    /// <summary>The constants that were given, of which the name shows only four digits.</summary>
    internal double?[] Constants { get; init; } = [];

    /// <summary>
    /// Owen's original empirical likelihood (OEL). It is infinite unless the convex hull holds θ strictly inside.
    /// </summary>
    public static LikelihoodMethod Original() => OriginalMethod.Instance;

    /// <summary>
    /// The first-order extended empirical likelihood (EEL) of Tsao and Wu (2013). Each contour of the original is
    /// expanded about the estimate by 1 + l/(2n), so the statistic is finite everywhere.
    /// </summary>
    public static LikelihoodMethod Extended() => ExtendedMethod.FirstOrder;

    /// <summary>The extended empirical likelihood with another expansion factor.</summary>
    /// <param name="factor">How much each contour is expanded.</param>
    public static LikelihoodMethod Extended(ExpansionFactor factor) => ExtendedMethod.With(Guard.NotNull(factor, nameof(factor)));

    /// <summary>
    /// The second-order extended empirical likelihood, whose factor is 1 + b l^δ/(2n) with δ = 1/√n. b is estimated.
    /// </summary>
    public static LikelihoodMethod ExtendedSecondOrder() => ExtendedMethod.SecondOrder(BartlettSource.Estimated, null);

    /// <summary>The second-order extended empirical likelihood, whose factor is 1 + b l^δ/(2n) with δ = 1/√n.</summary>
    /// <param name="bartlettConstant">b, at least 0.</param>
    public static LikelihoodMethod ExtendedSecondOrder(double bartlettConstant) =>
        ExtendedMethod.SecondOrder(new(bartlettConstant), null);

    /// <summary>The second-order extended empirical likelihood, whose factor is 1 + b l^δ/(2n).</summary>
    /// <param name="bartlettConstant">b, at least 0.</param>
    /// <param name="exponent">δ, which the theory wants of the order of 1/√n.</param>
    public static LikelihoodMethod ExtendedSecondOrder(double bartlettConstant, double exponent) =>
        ExtendedMethod.SecondOrder(new(bartlettConstant), Guard.Positive(exponent, nameof(exponent)));

    /// <summary>
    /// The Bartlett-corrected empirical likelihood (BEL), l (1 − b/n), with b estimated. It exists only if b &lt; n.
    /// </summary>
    public static LikelihoodMethod Bartlett() => new BartlettMethod(BartlettSource.Estimated);

    /// <summary>The Bartlett-corrected empirical likelihood (BEL), l (1 − b/n). It exists only if b &lt; n.</summary>
    /// <param name="bartlettConstant">b, at least 0.</param>
    public static LikelihoodMethod Bartlett(double bartlettConstant) =>
        new BartlettMethod(new(bartlettConstant)) { Constants = [bartlettConstant] };

    /// <summary>
    /// The adjusted empirical likelihood (AEL) of Chen, Variyath and Abraham (2008), at the level max(1, log(n)/2).
    /// The statistic is bounded, so in a small sample an interval can be the whole line.
    /// </summary>
    public static LikelihoodMethod Adjusted() => AdjustedMethod.Default;

    /// <summary>
    /// The adjusted empirical likelihood (AEL): the original with one more row, −a times the mean estimating value.
    /// </summary>
    /// <param name="level">The level of adjustment a, positive. It is not a confidence level.</param>
    public static LikelihoodMethod Adjusted(double level) => AdjustedMethod.AtLevel(Guard.Positive(level, nameof(level)));

    /// <summary>The adjusted empirical likelihood at the level b/2 (Liu and Chen, 2010), with b estimated.</summary>
    public static LikelihoodMethod AdjustedSecondOrder() => AdjustedMethod.SecondOrder(BartlettSource.Estimated);

    /// <summary>The adjusted empirical likelihood at the level b/2 (Liu and Chen, 2010).</summary>
    /// <param name="bartlettConstant">b, at least 0.</param>
    public static LikelihoodMethod AdjustedSecondOrder(double bartlettConstant) =>
        AdjustedMethod.SecondOrder(new(bartlettConstant));

    /// <summary>
    /// The modified adjusted empirical likelihood, after Chen and Huang (2013). The row of <see cref="Adjusted()"/> is multiplied by
    /// exp(−D), where D is the Mahalanobis length of the mean estimating value, so the statistic is not bounded.
    /// </summary>
    public static LikelihoodMethod ModifiedAdjusted() => AdjustedMethod.Modified(null);

    /// <inheritdoc cref="ModifiedAdjusted()"/>
    /// <param name="level">The level of adjustment a, positive. It is not a confidence level.</param>
    public static LikelihoodMethod ModifiedAdjusted(double level) =>
        AdjustedMethod.Modified(Guard.Positive(level, nameof(level)));

    /// <summary>
    /// The balanced augmented empirical likelihood of Emerson and Owen (2009). Two more rows, on either side of the
    /// estimate, keep θ inside the hull without moving the mean. As s grows, 2ns²/(n + 2)² times it tends to Hotelling's T².
    /// </summary>
    /// <param name="scale">s, how many standard deviations beyond θ the first row lies, from 1e-12 to 1e12.</param>
    public static LikelihoodMethod Balanced(double scale) =>
        new BalancedMethod(Guard.Between(scale, MinTuning, MaxTuning, nameof(scale))) { Constants = [scale] };

    /// <summary>
    /// The penalized empirical likelihood of Bartolucci (2007), for a mean: the least l(ν) + (n/h²) times the squared
    /// Mahalanobis distance from ν to θ. It tends to the original as h → 0.
    /// </summary>
    /// <param name="bandwidth">h, from 1e-12 to 1e12.</param>
    public static LikelihoodMethod Penalized(double bandwidth) =>
        new PenalizedMethod(Guard.Between(bandwidth, MinTuning, MaxTuning, nameof(bandwidth))) { Constants = [bandwidth] };

    /// <summary>The method's usual abbreviation, with any constant that was given.</summary>
    public sealed override string ToString() => name;

    /// <summary>Whether the two give the same results.</summary>
    internal bool Matches(LikelihoodMethod other) => name == other.name && Constants.SequenceEqual(other.Constants);

    /// <summary>Applies the method to a model, or refuses with <see cref="NotSupportedException"/>.</summary>
    internal abstract LikelihoodRatio Bind(Model model);

    /// <inheritdoc cref="Bind(Model)"/>
    internal LikelihoodRatio Bind(Estimand estimand) => estimand.Scale?.Carry(Bind(estimand.Model)) ?? Bind(estimand.Model);

    /// <summary>False if <see cref="Bind(Model)"/> would refuse this model for its sample's sake, which a simulation counts.</summary>
    internal virtual bool ExistsFor(Model model) => true;

    /// <summary>
    /// If the method is the original expanded by a factor that depends on the sample's size alone, that factor.
    /// </summary>
    internal virtual Expansion? FixedExpansion(double sampleSize) => null;

    /// <summary>The method for a sample with a share of the rows, on which a given Bartlett constant has the same effect.</summary>
    internal virtual LikelihoodMethod ForShareOfRows(double share) => this;

    /// <summary>Something that every result of this method on this model should say.</summary>
    internal virtual string? Remark(Model model) => null;
}
