using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// Takes a rival's start to the incumbent's distance. Near the estimate there is only one minimum, and a climb from there would
/// find the incumbent again.
/// </summary>
internal static class RivalLaunch
{
    /// <summary>A distance within this share is near enough for a start to stay in its valley.</summary>
    private const double RoughTolerance = 0.03;

    private const int MaxRoughSteps = 8;

    /// <summary>At a statistic of so many times n, the weight has settled on the units that will hold it at the edge.</summary>
    private const double EdgeLevel = 4;

    /// <summary>Even weights of this many times the start's total all but undo it, and of its inverse leave it as it is.</summary>
    private const double MostDilution = 1e3;

    /// <summary>Each halves the logarithm of the range of dilutions.</summary>
    private const int DilutionSteps = 6;

    /// <summary>From the point's ratios. Returns false if they have no fit.</summary>
    public static bool BringAlongside(WeightClimb climb, RayPoint incumbent, in StoppingRule rule)
    {
        WeightPoint point = climb.Point;
        if (!point.Refit())
            return false;
        if (point.Distance < incumbent.Distance || incumbent.Distance == 0)
            WalkOut(climb, incumbent, rule);
        else if (!Dilute(point, incumbent.Distance))
            return false;
        return point.Recentre(rule.MaxIterations);
    }

    /// <summary>Whether the incumbent's distance is as far as its valley goes, so that no other need reach it.</summary>
    public static bool IsAtEdge(RayPoint incumbent, WeightPoint point) =>
        !(incumbent.Value < EdgeLevel * point.Units.Total) || incumbent.InverseSlope == 0;

    /// <summary>The start stands in for the frequencies on the way, which keeps the climb out of the incumbent's valley.</summary>
    private static void WalkOut(WeightClimb climb, RayPoint incumbent, in StoppingRule rule)
    {
        RayTarget target = IsAtEdge(incumbent, climb.Point)
            ? RayTarget.Level(EdgeLevel * climb.Point.Units.Total)
            : RayTarget.At(incumbent.Distance - climb.Point.Distance);
        climb.Point.Perturb();
        climb.Climb(
            target,
            rule with
            {
                Tolerance = RoughTolerance,
                MaxIterations = Math.Min(MaxRoughSteps, rule.MaxIterations),
            }
        );
        climb.Point.Restore();
    }

    /// <summary>Adds as much even weight as leaves the start just beyond the distance, by bisection.</summary>
    private static bool Dilute(WeightPoint point, double distance)
    {
        using var scratch = ScratchRows.Rent();
        WeightedRows start = scratch.Take(point.Units.Count, 1);
        point.Ratios.CopyTo(start[0]);
        double least = 1,
            most = MostDilution;
        for (int i = 0; i < point.Units.Count; i++)
            least = Math.Min(least, start[i, 0]);
        for (int step = 0; step < DilutionSteps; step++)
        {
            double middle = Math.Sqrt(least * most);
            start.Map(0, 1, middle, point.Ratios);
            (least, most) = point.Refit() && point.Distance > distance ? (middle, most) : (least, middle);
        }
        start.Map(0, 1, least, point.Ratios);
        return point.Refit();
    }
}
