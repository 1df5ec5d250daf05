namespace EmpiricalLikelihood.Solvers;

/// <summary>Where to stop along a ray on which a function l rises from l(0) = 0.</summary>
/// <param name="IsLevel">Whether the target is a level of l.</param>
/// <param name="Value">The level of l, or else the distance once it has been expanded.</param>
/// <param name="Expansion">γ, which is either 1 or not constant.</param>
internal readonly record struct RayTarget(bool IsLevel, double Value, Expansion Expansion)
{
    /// <summary>Whether the distance is known beforehand: it is <see cref="Limit"/>.</summary>
    public bool IsFixed => !IsLevel && Expansion.IsOne;

    /// <summary>The target is no farther than this.</summary>
    public double Limit => IsLevel ? double.PositiveInfinity : Value;

    /// <summary>t = distance.</summary>
    public static RayTarget At(double distance) => new(false, distance, Expansion.One);

    /// <summary>l(t) = level.</summary>
    public static RayTarget Level(double level) => new(true, level, Expansion.One);

    /// <summary>t · γ(l(t)) = distance.</summary>
    public static RayTarget Preimage(double distance, Expansion expansion) =>
        expansion.IsConstant ? At(distance / expansion.At(1)) : new(false, distance, expansion);

    /// <summary>Whether a point of the graph lies beyond the target.</summary>
    public bool IsPassed(double distance, double value) => IsLevel ? value > Value : distance * Expansion.At(value) > Value;

    /// <summary>The distance at which a value would meet a target that is not a level.</summary>
    public double DistanceFor(double value) => Value / Expansion.At(value);

    /// <summary>The target, given that l has levelled off short of it at this value.</summary>
    public RayPoint OnPlateau(double value) =>
        new(IsLevel ? double.PositiveInfinity : DistanceFor(value), value, double.PositiveInfinity);

    /// <summary>The target, given that l jumps past it at this distance.</summary>
    public RayPoint AtJump(double distance) =>
        IsFixed ? RayPoint.Outside(distance) : new(distance, IsLevel ? Value : Expansion.Inverse(Value / Math.Abs(distance)), 0);
}
