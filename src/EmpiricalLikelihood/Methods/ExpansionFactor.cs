namespace EmpiricalLikelihood;

/// <summary>
/// How much the extended likelihood expands the original's contour at level l about the estimate: the paper's γ(n, l).
/// Immutable.
/// </summary>
public sealed class ExpansionFactor
{
    private readonly double kappa,
        delta,
        m;

    private ExpansionFactor(double kappa, double delta, double m) => (this.kappa, this.delta, this.m) = (kappa, delta, m);

    internal double?[] Constants => [kappa, delta, m];

    /// <summary>The paper's general family (3.10), γ = 1 + κ l^δ/nᵐ. The first-order likelihood has κ = 1/2 and δ = m = 1.</summary>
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
    /// The paper's simple similarity (2.11): one factor for every contour. The statistic is infinite beyond the expanded hull.
    /// </summary>
    /// <param name="factor">γ, at least 1.</param>
    public static ExpansionFactor Constant(double factor) => new(Guard.AtLeast(factor, 1, nameof(factor)) - 1, 0, 0);

    /// <summary>The factor as a formula in l and n.</summary>
    public override string ToString() =>
        delta == 0 ? Text.Number(1 + kappa) : $"1 + {Text.Number(kappa)} {Raise("l", delta)}/{Raise("n", m)}";

    /// <summary>Equation (3.10).</summary>
    internal Expansion Gamma(double n) => new(Coefficient: kappa / Math.Pow(n, m), Power: delta);

    private static string Raise(string symbol, double power) => power == 1 ? symbol : $"{symbol}^{Text.Number(power)}";
}
