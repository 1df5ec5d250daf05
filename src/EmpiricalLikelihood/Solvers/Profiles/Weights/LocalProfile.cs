namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// A quadratic model of the profile beside a <see cref="WeightPoint"/>: z standard errors farther out, the least statistic is
/// value + 2 pull z + curvature z². Near the estimate, pull = √value and curvature = 1.
/// </summary>
/// <param name="Distance">t at z = 0.</param>
/// <param name="Statistic">The point's own statistic.</param>
/// <param name="Fall">How much better masses lower that, at the same distance: Newton's decrement.</param>
/// <param name="Pull">Half the slope in z.</param>
/// <param name="Curvature">Half the second derivative in z.</param>
/// <param name="StandardError">The change in t for a unit of z.</param>
/// <param name="IsConvex">Whether the better masses are a minimum, and not a saddle.</param>
internal readonly record struct LocalProfile(double Distance, double Statistic, double Fall, double Pull, double Curvature, double StandardError, bool IsConvex)
{
    /// <summary>Steps are planned as if a flat or concave profile had this curvature, which keeps them finite.</summary>
    private const double LeastCurvature = 0.01;

    /// <summary>The most that the slope grows in a step. Only an edge allows it, where each step then gains over a digit.</summary>
    private const double MaxSlopeGrowth = 30;

    /// <summary>The least share of the slope that a step back towards the estimate keeps.</summary>
    private const double LeastSlopeShare = 0.25;

    /// <summary>A barrier with so large a rate beside its value is a straight line.</summary>
    private const double StraightRate = 1e3;

    /// <summary>Far from the profile the predicted fall is no guide, and is held to three quarters.</summary>
    public double Value => Math.Max(Statistic - Fall, Statistic / 4);

    /// <summary>dl/d log t: what an error in the statistic must be divided by to be a relative error in the distance.</summary>
    public double Elasticity => 2 * Pull * Distance / StandardError;

    /// <summary>Whether this looks like a profile that has risen from the estimate.</summary>
    public bool IsRising => Distance > 0 && Pull > 0 && Value > 0;

    /// <summary>dl/d log slope, which is constant at an edge.</summary>
    public double Rate => Curvature > 0 ? Math.Min(2 * Pull * Pull / Curvature, StraightRate * Value) : StraightRate * Value;

    /// <summary>The model with no second derivatives of the equations, which is nearly exact in a large sample.</summary>
    public static LocalProfile FirstOrder(WeightPoint point) =>
        new(point.Distance, point.Statistic, point.Residual, point.HalfSlope * point.StandardError, 1, point.StandardError, true);

    /// <summary>Where the model meets a target; null if that is not found.</summary>
    public RayPoint? Meet(in RayTarget target)
    {
        if (IsRising)
        {
            RayPoint point = new BarrierCurve(Distance, Value, Rate * StandardError / (2 * Pull), Rate).Meet(target);
            return double.IsNaN(point.Value) ? null : point;
        }
        double size = 1 / (StandardError * StandardError), distance = Parabola.DistanceTo(target, size);
        return new(distance, size * distance * distance, 0.5 / (size * distance));
    }

    /// <summary>The z at which the model has a value, or as near as one step should go.</summary>
    public double StepTo(double value, bool isLevel)
    {
        double curvature = Math.Max(Curvature, LeastCurvature), rise = value - Value;
        if (IsRising && !isLevel)
        {
            // Such a value comes from the barrier model, which takes a parabola for an edge at twice the distance.
            double growth = Math.Min(2 + 4 * Value / Rate, MaxSlopeGrowth);
            rise = Math.Min(rise, (growth * growth - 1) * Pull * Pull / curvature);
        }
        double square = Pull * Pull + curvature * rise, least = LeastSlopeShare * Pull;
        if (square <= least * least)
            return (Math.Abs(least) - Pull) / curvature;
        return Pull > 0 ? rise / (Pull + Math.Sqrt(square)) : (Math.Sqrt(square) - Pull) / curvature;
    }
}
