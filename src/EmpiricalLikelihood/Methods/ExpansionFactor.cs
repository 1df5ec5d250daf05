using EmpiricalLikelihood.Solvers;

namespace EmpiricalLikelihood;

/// <summary>
/// How much the extended likelihood expands the original's contour at level l about the estimate: the paper's γ(n, l).
/// Immutable.
/// </summary>
public sealed class ExpansionFactor
{
    private readonly double coefficient,
        exponent,
        sampleSizeExponent;

    private ExpansionFactor(double coefficient, double exponent, double sampleSizeExponent) =>
        (this.coefficient, this.exponent, this.sampleSizeExponent) = (coefficient, exponent, sampleSizeExponent);

    /// <summary>The paper's general family, γ = 1 + κ l^δ/nᵐ. The first-order likelihood has κ = 1/2 and δ = m = 1.</summary>
    /// <param name="coefficient">κ, positive.</param>
    /// <param name="exponent">δ, positive.</param>
    /// <param name="sampleSizeExponent">m, positive.</param>
    public static ExpansionFactor Power(double coefficient, double exponent = 1, double sampleSizeExponent = 1) =>
        new(
            Guard.Positive(coefficient, nameof(coefficient)),
            Guard.Positive(exponent, nameof(exponent)),
            Guard.Positive(sampleSizeExponent, nameof(sampleSizeExponent))
        );

    /// <summary>
    /// The paper's simple similarity: one factor for every contour. The statistic is infinite beyond the expanded hull.
    /// </summary>
    /// <param name="factor">γ, at least 1.</param>
    public static ExpansionFactor Constant(double factor) => new(Guard.AtLeast(factor, 1, nameof(factor)) - 1, 0, 0);

    /// <summary>The factor as a formula in l and n.</summary>
    public override string ToString() =>
        exponent == 0
            ? Text.Number(1 + coefficient)
            : $"1 + {Text.Number(coefficient)} {Raise("l", exponent)}/{Raise("n", sampleSizeExponent)}";

    internal Expansion For(double sampleSize) => new(coefficient / Math.Pow(sampleSize, sampleSizeExponent), exponent);

    private static string Raise(string symbol, double power) => power == 1 ? symbol : $"{symbol}^{Text.Number(power)}";
}
