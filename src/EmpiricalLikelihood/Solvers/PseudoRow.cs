namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// The pseudo-observation (Fixed + Scaled/D) · ḡ, where ḡ is the mean estimating value and D its Mahalanobis length
/// (divisor n − 1).
/// </summary>
/// <param name="Fixed">The multiple of ḡ itself.</param>
/// <param name="Scaled">The multiple of ḡ/D, which is one standard deviation long.</param>
internal readonly record struct PseudoRow(double Fixed, double Scaled)
{
    /// <summary>The whole multiple of ḡ, given 1/D.</summary>
    public double Multiple(double inverseLength) => Fixed + Scaled * inverseLength;
}
