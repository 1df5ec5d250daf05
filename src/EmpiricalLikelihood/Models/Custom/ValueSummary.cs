namespace EmpiricalLikelihood.Models;

/// <summary>Each equation's weighted mean and largest absolute value over the rows, at one θ.</summary>
internal sealed record ValueSummary(double[] Means, double[] Sizes);
