namespace EmpiricalLikelihood.Models;

/// <summary>A point that a <see cref="BallAscent"/> has tried.</summary>
/// <param name="Height">The quantity's height there.</param>
/// <param name="Roots">z.</param>
/// <param name="Variable">w, of length 1.</param>
/// <param name="Theta">The expanded θ.</param>
internal sealed record Peak(Height Height, double[] Roots, double[] Variable, double[] Theta) : Extreme(Height, Roots)
{
    /// <summary>The negated score's gradient in w.</summary>
    public double[] Gradient { get; init; } = [];

    /// <summary>r times the length of the score's gradient in z: about what the score changes by across the ball.</summary>
    public double Scale { get; init; }

    /// <summary>The score's derivative in log |z|.</summary>
    public double Outward { get; init; }

    /// <summary>The score's derivative in r, as γ grows too. At a maximum, it is that of the maximum.</summary>
    public double Slope { get; init; }

    /// <summary>Whether some sample is at the edge of its hull.</summary>
    public bool IsAtEdge { get; init; }

    public bool IsFinite => Doubles.IsFinite(Height.Value);
}
