namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// The pseudo-observation (Fixed + Scaled/D) · ḡ, where ḡ is the mean estimating value and D its Mahalanobis length
/// (divisor n − 1).
/// </summary>
internal readonly record struct PseudoRow(double Fixed, double Scaled)
{
    public double Multiple(double inverseLength) => Fixed + Scaled * inverseLength;
}
