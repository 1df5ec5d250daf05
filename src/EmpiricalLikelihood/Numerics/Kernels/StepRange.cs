namespace EmpiricalLikelihood.Numerics;

/// <summary>The extremes of zero and of the relative changes dy/y and dw/w in an interior-point step.</summary>
internal readonly record struct StepRange(
    double LeastSlackChange,
    double GreatestSlackChange,
    double LeastDualChange,
    double GreatestDualChange
)
{
    public double SlackSize => Math.Max(-LeastSlackChange, GreatestSlackChange);

    public double DualSize => Math.Max(-LeastDualChange, GreatestDualChange);

    public double Size => Math.Max(SlackSize, DualSize);
}
