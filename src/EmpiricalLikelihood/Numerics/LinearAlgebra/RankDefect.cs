namespace EmpiricalLikelihood.Numerics;

/// <summary>A column that is constant, or else a linear function of the columns before it.</summary>
internal readonly record struct RankDefect(int Column, bool IsConstant);
