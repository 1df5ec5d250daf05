namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// A quadratic model of the profile, about the place on it that has a <see cref="WeightPoint"/>'s slope. There, z standard errors
/// farther out, the statistic is value + 2 pull z + curvature z². Near the estimate, pull = √value and curvature = 1.
/// </summary>
/// <param name="Distance">t at that place.</param>
/// <param name="Value">The statistic there.</param>
/// <param name="Pull">Half the slope in z.</param>
/// <param name="Curvature">Half the second derivative in z.</param>
/// <param name="StandardError">The change in t for a unit of z.</param>
/// <param name="Shift">The z from the point to that place.</param>
/// <param name="Decrement">The squared length of the step from the point to that place, in units of the statistic.</param>
/// <param name="IsConvex">Whether the masses there are a minimum, and not a saddle.</param>
internal readonly record struct LocalProfile(
    double Distance,
    double Value,
    double Pull,
    double Curvature,
    double StandardError,
    double Shift,
    double Decrement,
    bool IsConvex
)
{
    /// <summary>A slope does not fix a place on a profile that is flatter than this. A penalty on moving makes up the rest.</summary>
    public const double FirmCurvature = 0.5;

    /// <summary>The share of the point's distance that the place may lie behind it. On a concave stretch it would slide to the estimate.</summary>
    private const double MaxRetreat = 0.25;

    /// <summary>Far from the profile the predicted value is no guide, and is held to this share of the point's own.</summary>
    private const double LeastValueShare = 0.25;

    /// <summary>A barrier with so large a rate beside its value is a straight line.</summary>
    private const double StraightRate = 1e3;

    /// <summary>A point nearer an edge than this share of its distance is on it, as far as a refit's rounding can tell.</summary>
    private const double EdgeResolution = 1e-11;

    /// <summary>Below this statistic the parabola is exact to ten digits, and the masses' rounding is not.</summary>
    private const double LeastValue = 1e-20;

    /// <summary>dl/d log t: what an error in the statistic must be divided by to be a relative error in the distance.</summary>
    public double Elasticity => 2 * Pull * Distance / StandardError;

    public bool IsAtEstimate => Value < LeastValue;

    /// <summary>Whether this looks like a profile that has risen from the estimate.</summary>
    public bool IsRising => Distance > 0 && Pull > 0 && !IsAtEstimate;

    /// <summary>dl/d log slope, which is twice the value on a parabola and constant at an edge.</summary>
    public double Rate => Curvature > 0 ? Math.Min(2 * Pull * Pull / Curvature, StraightRate * Value) : StraightRate * Value;

    /// <summary>0 for a parabola, where the distance grows as the slope; 1 at an edge, where the gap falls as its inverse.</summary>
    public double Edginess => IsRising ? Math.Max(0, 1 - Rate / (2 * Value)) : 0;

    /// <summary>Whether the profile is more like an edge here than like a parabola.</summary>
    public bool IsNearEdge => Edginess > 0.5;

    /// <summary>The model from its terms at the point's own distance, where better masses lower the statistic by the fall.</summary>
    public static LocalProfile Of(
        WeightPoint point,
        double standardError,
        double fall,
        double pull,
        double curvature,
        bool isConvex
    )
    {
        double firm = Math.Max(curvature, FirmCurvature),
            z = (point.HalfSlope * standardError - pull) / firm;
        if (point.Distance > 0)
            z = Math.Max(z, -MaxRetreat * point.Distance / standardError);
        double value = Math.Max(point.Statistic - fall + z * (2 * pull + curvature * z), LeastValueShare * point.Statistic);
        return new(
            point.Distance + z * standardError,
            value,
            pull + curvature * z,
            curvature,
            standardError,
            z,
            fall + firm * z * z,
            isConvex
        );
    }

    /// <summary>The model with no second derivatives of the equations, which is nearly exact in a large sample.</summary>
    public static LocalProfile FirstOrder(WeightPoint point)
    {
        point.HalfSlope = point.LeastSquaresHalfSlope;
        return Of(
            point,
            point.StandardError,
            point.Residual,
            point.HalfSlope * point.StandardError,
            curvature: 1,
            isConvex: true
        );
    }

    /// <summary>Where the model meets a target. If it lies beyond the target at every value, this is the estimate.</summary>
    public RayPoint Meet(in RayTarget target)
    {
        if (!IsRising)
        {
            double size = 1 / (StandardError * StandardError);
            return Parabola.At(Parabola.DistanceTo(target, size), size);
        }
        RayPoint point = new BarrierCurve(Distance, Value, Rate * StandardError / (2 * Pull), Rate).Meet(target);
        if (target.IsFixed && point.InverseSlope * Rate < EdgeResolution * Distance)
            return RayPoint.Outside(point.Distance);
        return double.IsNaN(point.Value) ? new(0, 0, 0) : point;
    }
}
