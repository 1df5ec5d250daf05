#nullable enable

namespace EmpiricalLikelihood.Benchmarks.Stress;

/// <summary>The fit under weights that sum to 1, from nearby parameters; null if none is found.</summary>
internal delegate WeightedFit? Refit(double[] weights, double[] start);

/// <param name="Value">The quantity asked about.</param>
/// <param name="Influence">Its derivative in each weight, up to a common constant.</param>
/// <param name="Parameters">The start for a nearby refit; empty if there is a formula.</param>
internal sealed record WeightedFit(double Value, double[] Influence, double[] Parameters);
