using EmpiricalLikelihood.Numerics;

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

    /// <summary>In standard errors: a minimum this near the estimate is the estimate.</summary>
    private const double AtEstimate = 0.01;

    private readonly List<BranchPoint> points = [];

    public int Count { get; private set; }

    public BranchPoint Last => points[Count - 1];

    /// <summary>Whether the branch was lost at its inner end, and not left because it had risen too high or ended.</summary>
    public bool StalledInwards { get; set; }

    /// <summary>The same at its outer end.</summary>
    public bool StalledOutwards { get; set; }

    /// <summary>
    /// Whether the branch stays below a level from its last point on. A limit is approached as 1/t, so the rise still to come is
    /// t times the slope, and this allows twice that. Where the slope is noise, the rise over the last decade stands in for it.
    /// </summary>
    public bool SettlesBelow(double level)
    {
        int before = IndexBefore(Last.Distance / 10);
        double rise = Math.Min(
            Math.Abs(Last.Slope) * Last.Distance,
            before < 0 ? double.PositiveInfinity : Math.Abs(Last.Value - points[before].Value)
        );
        return Last.Distance >= LeastSettledDistance && rise <= Settled * (1 + Last.Value) && Last.Value + 2 * rise < level;
    }

    /// <summary>Whether the branch falls from its last point on, and that fall has been cut off.</summary>
    public bool EndsAtSummit { get; private set; }

    /// <summary>Whether the last point is below a smooth summit. A fold into a lower branch is none.</summary>
    public bool HasFallen => HighestUpTo(Last.Distance) is var top && top + 1 < Count && points[top + 1].Slope < 0;

    public BranchPoint this[int index] => points[index];

    public Track StartAt(BranchPoint point)
    {
        (Count, StalledInwards, StalledOutwards, EndsAtSummit) = (0, false, false, false);
        Add(point);
        return this;
    }

    public void Add(BranchPoint point)
    {
        if (Count == points.Count)
            points.Add(new());
        points[Count++].CopyFrom(point);
    }

    /// <summary>Ends the track at its highest point, if it is falling or has fallen from there. At the estimate a slope is noise.</summary>
    public void CutFall()
    {
        if (HasFallen || (StalledOutwards && Last.Slope < 0 && Last.Distance > 0))
            (Count, EndsAtSummit) = (HighestUpTo(Last.Distance) + 1, true);
    }

    /// <summary>A fall in which the branch is lost leads to where the model degenerates, and says nothing of the data.</summary>
    public void CutLostFall()
    {
        if (StalledOutwards && Last.Distance < LeastSettledDistance)
            CutFall();
    }

    public bool BeginsAtEstimate(double sampleSize) =>
        points[0].Distance == 0 && Vectors.Length(points[0].Nuisance) * Math.Sqrt(sampleSize) < AtEstimate;

    /// <summary>Whether the last point is at a target or past it.</summary>
    public bool Reaches(in RayTarget target) => Last.Distance >= target.Limit || target.IsPassed(Last.Distance, Last.Value);

    /// <summary>The index of the highest point that is no farther than a distance.</summary>
    public int HighestUpTo(double distance)
    {
        int highest = 0;
        for (int i = 1; i < Count && points[i].Distance <= distance; i++)
            highest = points[i].Value >= points[highest].Value ? i : highest;
        return highest;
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
