namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// The pseudo-observation (Fixed + Scaled/D) · ḡ, where ḡ is the mean estimating value and D its Mahalanobis length
/// (divisor n − 1).
/// </summary>
/// <param name="Fixed">The multiple of ḡ itself.</param>
/// <param name="Scaled">The multiple of ḡ/D, which is one standard deviation long.</param>
/// <param name="Decays">Whether the first multiple is times exp(−D).</param>
internal readonly record struct PseudoRow(double Fixed, double Scaled, bool Decays = false)
{
    public bool NeedsLength => Scaled != 0 || Decays;

    /// <summary>The whole multiple of ḡ, given 1/D.</summary>
    public double Multiple(double inverseLength) =>
        (Decays ? Fixed * Math.Exp(-1 / inverseLength) : Fixed) + Scaled * inverseLength;

    /// <summary>The derivative of that in 1/D.</summary>
    public double Slope(double inverseLength) =>
        Scaled + (Decays && inverseLength > 0 ? Fixed * Math.Exp(-1 / inverseLength) / (inverseLength * inverseLength) : 0);
}
