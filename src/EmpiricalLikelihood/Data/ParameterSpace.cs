namespace EmpiricalLikelihood.Data;

/// <summary>A closed box that the parameter is known to lie in. Its sides may be infinite.</summary>
/// <param name="lower">Each parameter's least value.</param>
/// <param name="upper">Each parameter's greatest value.</param>
/// <param name="isNatural">Whether the model itself has bounds, which no population with any spread attains.</param>
internal sealed class ParameterSpace(double[] lower, double[] upper, bool isNatural = true)
{
    public IReadOnlyList<double> Lower => lower;

    public IReadOnlyList<double> Upper => upper;

    private bool IsNatural => isNatural;

    public static ParameterSpace Whole(int dimension, bool isNatural = false)
    {
        double[] lower = new double[dimension],
            upper = new double[dimension];
        lower.AsSpan().Fill(double.NegativeInfinity);
        upper.AsSpan().Fill(double.PositiveInfinity);
        return new(lower, upper, isNatural);
    }

    /// <summary>One box after another.</summary>
    public static ParameterSpace Join(IReadOnlyList<ParameterSpace> spaces) =>
        new(
            [.. spaces.SelectMany(space => space.Lower)],
            [.. spaces.SelectMany(space => space.Upper)],
            spaces.Any(space => space.IsNatural)
        );

    public ValueRange Range(int j) => new(lower[j], upper[j]);

    public bool IsBounded(int j) => !double.IsInfinity(lower[j]) || !double.IsInfinity(upper[j]);

    /// <summary>Moves a point to the nearest one in the box, and returns it.</summary>
    public double[] Clamp(double[] theta)
    {
        for (int j = 0; j < theta.Length; j++)
            theta[j] = Doubles.Clamp(theta[j], lower[j], upper[j]);
        return theta;
    }

    public bool Contains(ReadOnlySpan<double> theta)
    {
        for (int j = 0; j < theta.Length; j++)
        {
            if (theta[j] < lower[j] || theta[j] > upper[j])
                return false;
        }
        return true;
    }

    /// <summary>Whether it makes sense to ask if a parameter is zero.</summary>
    public bool AdmitsZero(int j) => isNatural ? lower[j] < 0 && upper[j] > 0 : lower[j] <= 0 && upper[j] >= 0;

    public ParameterSpace Intersect(double[] otherLower, double[] otherUpper) =>
        new([.. lower.Zip(otherLower, Math.Max)], [.. upper.Zip(otherUpper, Math.Min)], isNatural);

    /// <summary>A contrast keeps bounds only if it is a multiple of one coordinate.</summary>
    public ParameterSpace Project(double[][] contrasts)
    {
        ParameterSpace space = Whole(contrasts.Length, isNatural);
        for (int k = 0; k < contrasts.Length; k++)
        {
            int j = Array.FindIndex(contrasts[k], c => c != 0);
            if (j < 0 || j != Array.FindLastIndex(contrasts[k], c => c != 0))
                continue;
            double factor = contrasts[k][j];
            space.Set(k, factor * (factor > 0 ? lower[j] : upper[j]), factor * (factor > 0 ? upper[j] : lower[j]));
        }
        return space;
    }

    /// <summary>The end of the part of a segment that is in the box, or null if no part is. The end may be infinite.</summary>
    public double[]? Clip(IReadOnlyList<double> start, ReadOnlySpan<double> direction, double[] end)
    {
        if (Contains(end))
            return end;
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
            point[j] = Doubles.Clamp(start[j] + leave * direction[j], lower[j], upper[j]);
        return point;
    }

    /// <summary>The part of a polygon that is in the box (Sutherland and Hodgman's clipping).</summary>
    public List<double[]> Clip(List<double[]> polygon)
    {
        for (int j = 0; j < lower.Length; j++)
            polygon = Clip(Clip(polygon, j, lower[j], 1), j, upper[j], -1);
        return polygon;
    }

    private static List<double[]> Clip(List<double[]> polygon, int axis, double bound, int inward)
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

    private void Set(int coordinate, double least, double greatest) => (lower[coordinate], upper[coordinate]) = (least, greatest);
}
