namespace EmpiricalLikelihood.Solvers;

/// <summary>Where to stop along a ray on which a function l rises from l(0) = 0.</summary>
internal readonly struct RayTarget
{
    private readonly double target;
    private readonly Expansion expansion;

    private RayTarget(bool isLevel, double target, Expansion expansion) =>
        (IsLevel, this.target, this.expansion) = (isLevel, target, expansion);

    public bool IsLevel { get; }

    /// <summary>Whether the distance is known beforehand: it is <see cref="Limit"/>.</summary>
    public bool IsFixed => !IsLevel && expansion.Coefficient == 0;

    /// <summary>The goal is no farther than this.</summary>
    public double Limit => IsLevel ? double.PositiveInfinity : target;

    /// <summary>t = distance.</summary>
    public static RayTarget At(double distance) => new(false, distance, default);

    /// <summary>l(t) = level.</summary>
    public static RayTarget Level(double level) => new(true, level, default);

    /// <summary>t · γ(l(t)) = distance.</summary>
    public static RayTarget Preimage(double distance, Expansion expansion) =>
        expansion.IsConstant ? At(distance / expansion.At(1)) : new(false, distance, expansion);

    /// <summary>Whether a point of the graph lies beyond the goal.</summary>
    public bool IsPassed(double distance, double value) => IsLevel ? value > target : distance * expansion.At(value) > target;

    /// <summary>The distance at which a value would meet a goal that is not a level.</summary>
    public double DistanceFor(double value) => target / expansion.At(value);

    /// <summary>The goal, given that l jumps past it at this distance.</summary>
    public RayPoint AtJump(double distance) =>
        IsFixed ? RayPoint.Outside(distance) : new(distance, IsLevel ? target : expansion.Inverse(target / distance), 0);

    /// <summary>Roughly the goal's distance if l were size · t².</summary>
    public double Guess(double size)
    {
        if (IsLevel)
            return Math.Sqrt(target / size);
        if (IsFixed)
            return target;

        // t + excess · t is convex in log t, so Newton's method from the right is monotone.
        double t = Math.Min(target, 1e20);
        for (int i = 0; i < 8; i++)
        {
            double excess = expansion.Excess(size * t * t),
                ratio = t * (1 + excess) / target;
            if (!(ratio > 1 && ratio < double.MaxValue))
                break;
            double order = 1 + 2 * expansion.Power * excess / (1 + excess);

            // The last step takes a Padé approximation in place of the power.
            if (ratio < 2)
                return t / (1 + 2 * (ratio - 1) / (order * (ratio + 1) - (ratio - 1)));
            t *= Math.Pow(ratio, -1 / order);
        }
        return t;
    }

    /// <summary>Halley's step in t towards a goal that is not fixed, from l and its first two derivatives.</summary>
    public double Step(double distance, double value, double slope, double curvature)
    {
        double residual,
            first,
            second,
            inverse = 1 / value,
            growth = slope * inverse,
            bend = curvature * inverse;
        if (IsLevel)
        {
            // √l is nearly a straight line.
            residual = 1 - Math.Sqrt(target * inverse);
            first = growth / 2;
            second = bend / 2 - first * first;
        }
        else
        {
            double excess = expansion.Excess(value),
                rise = excess * expansion.Power;
            residual = distance - target + distance * excess;
            first = 1 + excess + distance * rise * growth;
            second = rise * (2 * growth + distance * ((expansion.Power - 1) * growth * growth + bend));
        }
        double square = first * first,
            correction = residual * second / 2;
        return Math.Abs(correction) < square / 2 ? -residual * first / (square - correction) : -residual / first;
    }

    /// <summary>Where a model of l meets the goal, or NaN if that is not found. The caller checks this prediction against l.</summary>
    public RayPoint Meet(in BarrierCurve curve)
    {
        if (IsLevel)
            return curve.AtValue(target);
        if (IsFixed)
            return curve.AtDistance(target);

        // The goal is at or above the value that would stretch the edge itself to the target.
        double floor = expansion.Inverse(target / curve.Edge);
        if (floor - curve.Value > 40 * curve.Rate)
            return curve.AtValue(floor);

        // Newton's method on the value, which is well conditioned both near the origin and at the edge.
        double ceiling = double.PositiveInfinity;
        RayPoint point = curve.AtValue(Math.Max(floor, curve.Value));
        for (int i = 0; i < 100; i++)
        {
            double t = point.Distance,
                value = point.Value,
                excess = expansion.Excess(value);
            double residual = t - target + t * excess;
            if (residual > 0)
                ceiling = value;
            else
                floor = value;

            double next =
                value - residual / (point.InverseSlope * (1 + excess) + Math.Max(t, 0) * excess * expansion.Power / value);
            if (Math.Abs(next - value) <= 1e-8 * Math.Min(value, curve.Rate) + 4 * Doubles.Epsilon * value)
                return curve.AtValue(next);
            if (!(next > floor && next < ceiling))
                next = Doubles.IsFinite(ceiling) ? (floor + ceiling) / 2 : 2 * value + curve.Rate;
            point = curve.AtValue(next);
        }
        return new(double.NaN, double.NaN, double.NaN);
    }
}
