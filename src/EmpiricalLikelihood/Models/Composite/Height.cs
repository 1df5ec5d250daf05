namespace EmpiricalLikelihood.Models;

/// <summary>
/// How far a quantity has gone in one direction. Through a pole it returns from the other end of the line, as a ratio does when its
/// denominator changes sign, so that is a turn, after which every value counts as higher.
/// </summary>
/// <param name="Turns">The poles passed going up, less those passed going down.</param>
/// <param name="Value">The quantity, negated if the direction is down.</param>
internal readonly record struct Height(int Turns, double Value)
{
    /// <summary>A goal that no search reaches.</summary>
    public static Height Unreachable => new(int.MaxValue, 0);

    /// <summary>Beyond every value on either turn.</summary>
    public static Height Everything => new(2, 0);

    public static Height Lowest => new(int.MinValue, 0);

    public bool Reaches(Height other) => Turns != other.Turns ? Turns > other.Turns : Value >= other.Value;
}
