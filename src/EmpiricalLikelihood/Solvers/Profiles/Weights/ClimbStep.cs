namespace EmpiricalLikelihood.Solvers;

/// <summary>A step onto the profile and along it, towards a target.</summary>
/// <param name="Model">The profile beside the point.</param>
/// <param name="Aim">Where that meets the target.</param>
/// <param name="Z">The step along the model, which changes the pull by curvature · z.</param>
internal readonly record struct ClimbStep(LocalProfile Model, RayPoint Aim, double Z)
{
    /// <summary>Steps are planned as if a flat or concave profile had this curvature, which keeps them finite.</summary>
    private const double LeastCurvature = 0.01;

    /// <summary>The most that the slope grows in a step. Only an edge allows it, where each step then gains over a digit.</summary>
    private const double MaxSlopeGrowth = 30;

    /// <summary>The least share of the slope that a step back towards the estimate keeps.</summary>
    private const double LeastSlopeShare = 0.25;

    /// <summary>A decrement of 1 is near the profile in a small sample. In a large one, so is this share of the barrier's rate.</summary>
    private const double RateAllowance = 0.05;

    /// <summary>The largest relative rise in a mass.</summary>
    public double Rise { get; init; }

    /// <summary>The largest relative drop in a mass.</summary>
    public double Drop { get; init; }

    /// <summary>For a first-order step, the share of the last step that this one has to mend.</summary>
    public double? Contraction { get; init; }

    public double Change => Math.Max(Rise, Drop);

    /// <summary>The standard errors from the model's centre to the aim.</summary>
    public double Reach => (Aim.Distance - Model.Distance) / Model.StandardError;

    /// <summary>The squared length of the way to the aim, in units of the statistic.</summary>
    public double Size => Model.Decrement + Math.Max(1, Math.Abs(Model.Curvature)) * Reach * Reach;

    /// <summary>
    /// How many times less the masses move than the tangent says. Towards an edge they are linear in 1/slope, not in the slope.
    /// </summary>
    public double Shrink { get; } =
        Z > 0 && Model.Edginess > 0 ? Math.Pow(1 + Model.Curvature * Z / Model.Pull, Model.Edginess) : 1;

    /// <summary>The standard errors that the distance moves, from the point.</summary>
    public double Move => Model.Shift + Z / Shrink;

    /// <summary>The step to the value aimed at, or as near as one step should go.</summary>
    public static ClimbStep Towards(in LocalProfile model, RayPoint aim, bool isLevel)
    {
        double curvature = Math.Max(model.Curvature, LeastCurvature),
            pull = model.Pull,
            rise = aim.Value - model.Value;
        if (!model.IsRising)
            return new(model, aim, model.IsAtEstimate ? Math.Sqrt(Math.Max(0, rise) / curvature) : 0);

        // Any other target's value comes from the barrier model, which takes a parabola for an edge at twice the distance.
        double growth = isLevel ? MaxSlopeGrowth : Math.Min(2 + 4 * model.Value / model.Rate, MaxSlopeGrowth);

        // As in any barrier method, the slope waits for the masses to catch up with it.
        growth =
            1
            + (growth - 1)
                / (
                    1 + Math.Pow(model.Edginess * model.Decrement / (Math.Min(1, model.Rate / 2) + RateAllowance * model.Rate), 2)
                );
        double root = Math.Sqrt(Math.Max(0, pull * pull + curvature * rise)),
            next = Doubles.Clamp(root, LeastSlopeShare * pull, growth * pull);
        return new(model, aim, next == root ? rise / (pull + root) : (next - pull) / curvature);
    }

    /// <summary>τ after a share of the step, from that before it.</summary>
    public double HalfSlope(double before, double share) =>
        before + share / (Shrink - share * (Shrink - 1)) * ((Model.Pull + Model.Curvature * Z) / Model.StandardError - before);

    /// <summary>An augmented Lagrangian, whose model has its minimum at the end of the step.</summary>
    public double Merit(WeightPoint point)
    {
        double z = (point.Distance - Model.Distance) / Model.StandardError,
            miss = z - Z / Shrink;
        return point.Statistic
            - 2 * (Model.Pull + Model.Curvature * Z) * z
            + Math.Max(0, LocalProfile.FirmCurvature - Model.Curvature) * miss * miss;
    }
}
