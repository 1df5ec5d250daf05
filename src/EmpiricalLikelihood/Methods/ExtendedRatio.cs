namespace EmpiricalLikelihood.Methods;

/// <summary>The extended statistic l*(θ) = l(h⁻¹(θ)), equations (2.10) and (3.8).</summary>
/// <param name="model">The original likelihood l.</param>
/// <param name="gamma">The expansion factor of h.</param>
internal sealed class ExtendedRatio(SampleModel model, Expansion gamma) : LikelihoodRatio
{
    private readonly CompositeSimilarity h = new(model, gamma);

    public override double Statistic(ReadOnlySpan<double> theta, SolverOptions options, StatisticDetails? details = null)
    {
        if (gamma.IsOne)
            return model.Statistic(theta, options, details);

        Span<double> direction = stackalloc double[theta.Length];
        double distance = model.Coordinates.Locate(theta, direction);
        if (double.IsInfinity(distance))
            return distance;

        RayPoint preimage = h.Inverse(direction, distance, options, details);
        if (details is not null && details.Gradient.Length > 0)
            Explain(direction, distance, preimage, details);
        return preimage.Value;
    }

    /// <summary>The extended region (2.12) is the image of the original region (2.5) at the same level.</summary>
    public override double BoundaryDistance(ReadOnlySpan<double> direction, double level, SolverOptions options) =>
        h.Map(model.BoundaryDistance(direction, level, options), level);

    public override ValueRange[] Pieces(ReadOnlySpan<double> direction, double level, SolverOptions options) =>
        model.ExpandedPieces(direction, level, gamma, options);

    /// <summary>Where l rises along rays, shrinking θ by the boundary's own factor decides this with no root to find.</summary>
    public override bool Covers(ReadOnlySpan<double> theta, double level, SolverOptions options)
    {
        if (!model.RisesAlongRays || gamma.IsOne)
            return base.Covers(theta, level, options);

        Span<double> direction = stackalloc double[theta.Length];
        double distance = h.Inverse(model.Coordinates.Locate(theta, direction), level);
        return Doubles.IsFinite(distance) && model.FindOnRay(direction, RayTarget.At(distance), options).Value <= level;
    }

    /// <summary>Turns the details of l at the preimage into those of l* at θ.</summary>
    private void Explain(ReadOnlySpan<double> direction, double distance, RayPoint preimage, StatisticDetails details)
    {
        double factor = distance > 0 ? distance / preimage.Distance : gamma.At(0);
        details.ExpansionFactor = factor;
        if (details.WantsWeights)
            details.Preimage = model.Point(direction, preimage.Distance);

        // Differentiating τ = l(θ/γ(τ)) gives ∇l/(γ + t γ′ ∇l·u). Divided through by ∇l·u, it holds at the edge too.
        double slope = Vectors.Dot(details.Gradient, direction),
            scale = 1 / factor;
        if (slope > 0 && preimage.Value > 0 && !gamma.IsConstant)
            scale = 1 / slope / (factor * preimage.InverseSlope + preimage.Distance * gamma.Slope(preimage.Value));
        Vectors.Scale(details.Gradient, scale, details.Gradient);
    }
}
