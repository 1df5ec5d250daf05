namespace EmpiricalLikelihood.Methods;

/// <summary>The composite similarity mapping h(θ) = θ̃ + γ(l(θ)) (θ − θ̃), equation (3.3), and its inverse.</summary>
/// <remarks>
/// h keeps each ray from the estimate θ̃, so it acts on the distance t along one: h(t) = γ(l(t)) t. A constant γ makes it the
/// simple similarity (2.11).
/// </remarks>
/// <param name="model">The original likelihood l.</param>
/// <param name="gamma">The expansion factor γ.</param>
internal readonly struct CompositeSimilarity(SampleModel model, Expansion gamma)
{
    /// <summary>h on the contour l = τ, where it is a similarity (Theorem 3.1 (ii)).</summary>
    public double Map(double distance, double tau) => gamma.At(tau) * distance;

    /// <summary>h⁻¹ on the image of the contour l = τ.</summary>
    public double Inverse(double distance, double tau) => distance / gamma.At(tau);

    /// <summary>θ′ = h⁻¹(θ), equation (3.7), with l there: the root t′ of γ(l(t′)) t′ = t.</summary>
    /// <remarks>
    /// It lies between θ̃ and θ (Lemma 3.2). It is unique because l rises along the ray (Lemma 3.1, Theorem 3.1 (iii)); for a
    /// model where l need not, it is the farthest root.
    /// </remarks>
    public RayPoint Inverse(ReadOnlySpan<double> direction, double distance, SolverOptions options, StatisticDetails? details) =>
        model.FindOnRay(direction, RayTarget.Preimage(distance, gamma), options, details);
}
