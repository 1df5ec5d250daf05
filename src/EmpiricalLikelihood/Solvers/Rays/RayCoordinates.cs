namespace EmpiricalLikelihood.Solvers;

/// <summary>Coordinates along and across a unit direction. The one along it takes the place of its largest component.</summary>
/// <remarks>Whatever is extreme about a ray then sits in one column, where scaling deals with it exactly.</remarks>
internal readonly ref struct RayCoordinates(ReadOnlySpan<double> direction)
{
    private readonly ReadOnlySpan<double> direction = direction;

    /// <summary>The column that holds the coordinate along the direction.</summary>
    public int Axis { get; } = Vectors.IndexOfLargest(direction);

    /// <summary>Writes rows in these coordinates, into the first rows of the destination.</summary>
    public void Split(WeightedRows source, WeightedRows destination)
    {
        Span<double> along = destination[Axis].Slice(0, source.Stride);
        source.Combine(direction, 0, along);
        for (int j = 0; j < direction.Length; j++)
        {
            if (j == Axis)
                continue;
            source[j].CopyTo(destination[j]);
            Kernels.Widest.AddScaled(along, -direction[j], destination[j].Slice(0, source.Stride));
        }
    }

    /// <summary>Turns a linear function of these coordinates into one of the original coordinates.</summary>
    public void Join(Span<double> covector)
    {
        double along = covector[Axis];
        covector[Axis] = 0;
        Vectors.AddScaled(direction, along - Vectors.Dot(direction, covector), covector);
    }
}
