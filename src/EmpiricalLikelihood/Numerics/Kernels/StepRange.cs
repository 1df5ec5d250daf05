namespace EmpiricalLikelihood.Numerics;

/// <summary>The extremes of zero and of the relative changes dy/y and dw/w in an interior-point step.</summary>
internal readonly record struct StepRange(double LeastSlack, double GreatestSlack, double LeastDual, double GreatestDual)
{
    public double SlackSize => Math.Max(-LeastSlack, GreatestSlack);

    public double DualSize => Math.Max(-LeastDual, GreatestDual);

    public double Size => Math.Max(SlackSize, DualSize);
}
