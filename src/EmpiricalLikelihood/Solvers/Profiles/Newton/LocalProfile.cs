namespace EmpiricalLikelihood.Solvers;

/// <summary>A model of the profile beside an iterate: at a distance s farther out, it is about value + slope · s + curvature · s²/2.</summary>
/// <param name="Distance">t.</param>
/// <param name="Value">The statistic there, once the weights and the nuisance parameters are at their best.</param>
/// <param name="Slope">Its derivative in t.</param>
/// <param name="Curvature">Its second derivative.</param>
/// <param name="StandardError">That of t under the iterate's weights; 0 if t cannot move.</param>
/// <param name="Decrement">The squared length of the step onto the profile, in units of the statistic.</param>
internal readonly record struct LocalProfile(
    double Distance,
    double Value,
    double Slope,
    double Curvature,
    double StandardError,
    double Decrement
)
{
    /// <summary>Steps are planned as if a flat or concave profile had this share of a parabola's curvature, which keeps them finite.</summary>
    private const double LeastCurvature = 0.01;

    /// <summary>The most that a step towards an edge steepens the profile. Each then gains over a digit of the edge's place.</summary>
    private const double MaxGrowth = 30;

    /// <summary>A step towards the estimate keeps at least this share of the distance, so that it passes no other piece of a set.</summary>
    private const double LeastShareKept = 0.25;

    /// <summary>Within this many standard errors of the estimate, the profile is a parabola, and its value and slope may be rounding.</summary>
    private const double AtEstimate = 1e-5;

    /// <summary>The least slope of t γ(l), as a share of γ, that a step relies on.</summary>
    private const double LeastRise = 1e-6;

    /// <summary>Whether the profile is more like the logarithm that it becomes at the hull's edge than like a parabola.</summary>
    public bool IsNearEdge => Curvature > 0 && Rate < Value && Value < Slope * Math.Abs(Distance);

    /// <summary>How far away that edge is.</summary>
    public double Gap => Slope / Curvature;

    /// <summary>The rise in the statistic for each factor of e in the slope. It is twice the value on a parabola.</summary>
    private double Rate => Slope * Gap;

    /// <summary>Where the model meets a target.</summary>
    public RayPoint Meet(in RayTarget target)
    {
        if (StandardError == 0)
            return target.Limit == 0 ? new(0, Value, 0) : target.AtJump(Distance);
        if (IsNearEdge && new BarrierCurve(Distance, Value, Gap, Rate).Meet(target) is { Value: not double.NaN } point)
            return point;

        double curvature = Math.Max(Curvature, 2 * LeastCurvature / (StandardError * StandardError)),
            step = target.IsLevel ? StepToLevel(target.Value - Value, curvature) : StepToPreimage(target, curvature);
        double value = Value + step * (Slope + step * curvature / 2);

        // A level that is below the whole parabola is not met.
        bool meetsLevel = target.IsLevel && value < target.Value * (1 + 1e-9);
        return new(Distance + step, meetsLevel ? target.Value : value, 1 / (Slope + step * Curvature));
    }

    /// <summary>The step towards a distance, as far as the model can be trusted and no longer than the reach.</summary>
    public double StepTowards(double aim, double reach)
    {
        // As in any barrier method, the slope waits for the weights: the farther off the profile, in units of its rate, the less it grows.
        double lag = Decrement / (Math.Min(1, Rate / 2) + Rate / 20),
            growth = 1 + (MaxGrowth - 1) / (1 + lag * lag),
            inward = Math.Max(Math.Min(1, StandardError), (1 - LeastShareKept) * Math.Abs(Distance)),
            forward = IsNearEdge ? Gap * (1 - 1 / growth)
            : Distance < 0 ? inward
            : reach;
        double backward = IsNearEdge ? Math.Min(inward, 3 * Gap) : inward;
        return Doubles.Clamp(aim - Distance, -Math.Min(reach, backward), Math.Min(reach, forward));
    }

    /// <summary>How many times steeper a step makes the profile's barrier; 1 where it has none.</summary>
    public double Growth(double step) => IsNearEdge ? 1 / (1 - step / Gap) : 1;

    /// <summary>The squared length of the way onto the profile and a step along it, in units of the statistic.</summary>
    public double SquaredStep(double step) =>
        Decrement
        + (StandardError > 0 ? step * step * Math.Max(Math.Abs(Curvature) / 2, 1 / (StandardError * StandardError)) : 0);

    /// <summary>The farther root of the parabola or, if it has none, its vertex.</summary>
    private double StepToLevel(double rise, double curvature)
    {
        double root = Math.Sqrt(Math.Max(0, Slope * Slope + 2 * curvature * rise));
        return Slope > 0 && root > 0 ? 2 * rise / (Slope + root) : (root - Slope) / curvature;
    }

    /// <summary>Where t γ(l) falls, Newton's step leads away from the farthest preimage, so it is taken to rise very slowly.</summary>
    private double StepToPreimage(in RayTarget target, double curvature)
    {
        if (target.IsFixed)
            return target.Limit - Distance;
        if (Math.Abs(Distance) < AtEstimate * StandardError)
            return Parabola.DistanceTo(target, curvature / 2) - Distance;
        double plain = target.DistanceFor(Math.Max(0, Value)) - Distance;
        if (Slope < 0 && Value > 0 && Distance > 0)
            return plain / Math.Max(LeastRise, 1 + Distance * Slope * target.Expansion.Slope(Value) / target.Expansion.At(Value));
        return Value > 0 && HalleyStep.Towards(target, Distance, Value, Slope, Curvature) is var step && step * plain > 0
            ? step
            : plain;
    }
}
