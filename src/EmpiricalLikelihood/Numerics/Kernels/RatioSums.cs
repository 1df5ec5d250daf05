namespace EmpiricalLikelihood.Numerics;

/// <summary>What <see cref="Kernels.SumRatios"/> returns.</summary>
/// <param name="Divergence">Σ f (ρ − 1 − log ρ).</param>
/// <param name="ExcessSquares">Σ f (ρ − 1)².</param>
/// <param name="Products">Σ f (ρ − 1) ρ u.</param>
/// <param name="ValueSquares">Σ f (ρ u)².</param>
internal readonly record struct RatioSums(double Divergence, double ExcessSquares, double Products, double ValueSquares);
