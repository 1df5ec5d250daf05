namespace EmpiricalLikelihood.Models;

/// <summary>One way from the estimate to a value of a quantity: directly, or through a pole.</summary>
internal sealed class Route(ExtremeSearch search, Height goal, double maxLevel)
{
    /// <summary>The lowest level at which the route was seen to arrive.</summary>
    private double arrival = double.PositiveInfinity;

    public Height Goal => goal;

    /// <summary>The highest point of the region at a level, or any that reaches the goal.</summary>
    public Extreme Farthest(double level)
    {
        Extreme end = search.Highest(level, goal);
        if (end.Height.Reaches(goal))
            arrival = Math.Min(arrival, level);
        return end;
    }

    public bool Arrives(double level) => Farthest(level).Height.Reaches(goal);

    /// <summary>Looks below a known arrival first, since a climb that follows the wrong maximum would go on to levels where it is unsure.</summary>
    public (double Level, Extreme Point) LeastLevel() =>
        arrival < maxLevel && search.LeastLevel(goal, arrival) is { Level: < double.PositiveInfinity } least
            ? least
            : search.LeastLevel(goal, maxLevel);
}
