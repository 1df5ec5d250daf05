namespace EmpiricalLikelihood.Numerics;

/// <summary>The extremes of zero and of the relative changes dy/y and dw/w in an interior-point step.</summary>
internal readonly record struct StepRange(double LeastY, double GreatestY, double LeastW, double GreatestW)
{
    public double SizeY => Math.Max(-LeastY, GreatestY);

    public double SizeW => Math.Max(-LeastW, GreatestW);

    public double Size => Math.Max(SizeY, SizeW);
}
