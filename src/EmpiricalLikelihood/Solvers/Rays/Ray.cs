namespace EmpiricalLikelihood.Solvers;

/// <summary>The estimating values g = row − point, for a point that moves along a ray.</summary>
/// <param name="rows">The rows.</param>
/// <param name="origin">Where the ray starts; empty for zero.</param>
/// <param name="direction">A unit vector; empty if the point stays at zero.</param>
/// <param name="radius">No row is farther from the origin than this.</param>
internal readonly ref struct Ray(WeightedRows rows, ReadOnlySpan<double> origin, ReadOnlySpan<double> direction, double radius)
{
    private readonly ReadOnlySpan<double> origin = origin;

    /// <summary>Estimating values as they are.</summary>
    public Ray(WeightedRows values)
        : this(values, default, default, double.MaxValue) { }

    public WeightedRows Rows { get; } = rows;

    public ReadOnlySpan<double> Direction { get; } = direction;

    public double Radius { get; } = radius;

    /// <summary>
    /// The slope, in the last column, of a plane that lies close beyond the rows; the direction has no part in that column. A path
    /// rounds every row at the scale of its first plane's distance, which a few long rows would otherwise set.
    /// </summary>
    public double Lean { get; init; }

    /// <summary>The size of the terms whose difference makes g: 1 for white rows, and 0 if g is given as it is.</summary>
    public double TermSize => Direction.IsEmpty ? 0 : 1;

    /// <summary>A length that no row exceeds.</summary>
    public static double RadiusOf(WeightedRows rows)
    {
        double square = 0;
        for (int j = 0; j < rows.Dimension; j++)
        {
            double magnitude = rows.Magnitude(j);
            square += magnitude * magnitude;
        }
        return Math.Sqrt(square);
    }

    public void PointAt(double distance, Span<double> destination)
    {
        Vectors.Scale(Direction, distance, destination);
        Vectors.AddScaled(origin, 1, destination);
    }
}
