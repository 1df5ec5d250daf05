namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// A stretch of a branch, as points in order of distance. Between neighbours the statistic is smooth and does not turn. Reusable.
/// </summary>
internal sealed class Track
{
    /// <summary>A d log l/d log t this small, that far out, is that of a limit. A logarithm's is still above 0.1 there.</summary>
    private const double Settled = 0.01;

    /// <summary>A branch that is lost to rounding a little short of the horizon has shown its limit all the same.</summary>
    private const double LeastSettledDistance = Survey.Horizon / 10;

    private readonly List<BranchPoint> points = [];

    public int Count { get; private set; }

    public BranchPoint Last => points[Count - 1];

    /// <summary>Whether the branch was lost at its inner end, and not left because it had risen too high or ended.</summary>
    public bool StalledInwards { get; set; }

    /// <summary>The same at its outer end.</summary>
    public bool StalledOutwards { get; set; }

    /// <summary>
    /// Whether the branch stays below a level from its last point on. A limit is approached as 1/t, so the rise still to come is
    /// t times the slope, and this allows twice that.
    /// </summary>
    public bool SettlesBelow(double level)
    {
        double rise = Math.Abs(Last.Slope) * Last.Distance;
        return Last.Distance >= LeastSettledDistance && rise <= Settled * Last.Value && Last.Value + 2 * rise < level;
    }

    public BranchPoint this[int index] => points[index];

    public Track StartAt(BranchPoint point)
    {
        (Count, StalledInwards, StalledOutwards) = (0, false, false);
        Add(point);
        return this;
    }

    public void Add(BranchPoint point)
    {
        if (Count == points.Count)
            points.Add(new());
        points[Count++].CopyFrom(point);
    }

    public void Reverse() => points.Reverse(0, Count);

    /// <summary>The last point that is no farther than a distance; −1 if there is none.</summary>
    public int IndexBefore(double distance)
    {
        int index = Count - 1;
        while (index >= 0 && points[index].Distance > distance)
            index--;
        return index;
    }
}
