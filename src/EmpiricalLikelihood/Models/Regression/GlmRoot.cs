namespace EmpiricalLikelihood.Models;

/// <summary>A local maximum of a generalized linear model's quasi-likelihood.</summary>
/// <param name="Coefficients">The caller's coefficients.</param>
/// <param name="LinearPredictor">Each row's η, padded.</param>
/// <param name="Design">White predictors in which the information there is well conditioned.</param>
/// <param name="Height">The quasi-likelihood.</param>
/// <param name="IsExact">Whether every mean is its response, but for rounding.</param>
internal sealed record GlmRoot(double[] Coefficients, double[] LinearPredictor, Predictors Design, double Height, bool IsExact);
