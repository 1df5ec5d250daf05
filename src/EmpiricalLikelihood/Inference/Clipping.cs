namespace EmpiricalLikelihood.Inference;

/// <summary>Cuts a region's boundary to the box that the parameter is known to lie in.</summary>
internal static class Clipping
{
    /// <summary>The end of the part of a segment that is in the box, or null if no part is. The end may be infinite.</summary>
    public static double[]? Segment(ParameterSpace box, IReadOnlyList<double> start, ReadOnlySpan<double> direction, double[] end)
    {
        if (box.Contains(end))
            return end;
        var (lower, upper) = (box.Lower, box.Upper);
        double enter = 0,
            leave = double.PositiveInfinity;
        for (int j = 0; j < end.Length; j++)
        {
            if (Math.Min(start[j], end[j]) > upper[j] || Math.Max(start[j], end[j]) < lower[j])
                return null;
            if (direction[j] == 0)
                continue;
            var (near, far) = direction[j] > 0 ? (lower[j], Math.Min(upper[j], end[j])) : (upper[j], Math.Max(lower[j], end[j]));
            enter = Math.Max(enter, (near - start[j]) / direction[j]);
            leave = Math.Min(leave, (far - start[j]) / direction[j]);
        }
        if (enter > leave)
            return null;

        var point = new double[end.Length];
        for (int j = 0; j < point.Length; j++)
            point[j] = start[j] + leave * direction[j];
        return box.Clamp(point);
    }

    /// <summary>The part of a polygon that is in the box (Sutherland and Hodgman's clipping).</summary>
    public static List<double[]> Polygon(ParameterSpace box, List<double[]> polygon)
    {
        for (int j = 0; j < box.Lower.Count; j++)
            polygon = Cut(Cut(polygon, j, box.Lower[j], 1), j, box.Upper[j], -1);
        return polygon;
    }

    private static List<double[]> Cut(List<double[]> polygon, int axis, double bound, int inward)
    {
        var kept = new List<double[]>();
        for (int i = 0; i < polygon.Count; i++)
        {
            double[] from = polygon[i],
                to = polygon[(i + 1) % polygon.Count];
            bool inside = inward * (from[axis] - bound) >= 0;
            if (inside)
                kept.Add(from);
            if (inside == inward * (to[axis] - bound) >= 0)
                continue;

            double share = (bound - from[axis]) / (to[axis] - from[axis]);
            kept.Add([.. from.Select((value, j) => j == axis ? bound : value + share * (to[j] - value))]);
        }
        return kept;
    }
}
