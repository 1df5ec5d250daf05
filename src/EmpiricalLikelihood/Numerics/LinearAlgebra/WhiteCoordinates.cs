namespace EmpiricalLikelihood.Numerics;

/// <summary>
/// The affine map from white coordinates v to a caller's: x = (centre + residue + root · v) / scale, coordinate by coordinate.
/// </summary>
/// <param name="scale">Powers of two, so that data of any size neither overflows nor rounds.</param>
/// <param name="centre">The leading digits of the scaled origin.</param>
/// <param name="residue">The rest of it, so that a large offset costs no digits.</param>
/// <param name="root">Lower triangular, with a positive diagonal.</param>
internal sealed class WhiteCoordinates(double[] scale, double[] centre, double[] residue, double[] root)
{
    public int Dimension => scale.Length;

    /// <summary>Returns the white distance of a point from the origin, and writes the unit direction to it.</summary>
    public double Locate(ReadOnlySpan<double> point, Span<double> direction)
    {
        for (int j = 0; j < scale.Length; j++)
            direction[j] = point[j] * scale[j] - centre[j] - residue[j];
        Triangular.Solve(root, direction);
        double distance = Vectors.Normalize(direction);
        if (Doubles.IsFinite(distance))
            return distance;

        // Farther than a double can say, where the origin no longer matters to the direction.
        Aim(point, direction);
        return double.PositiveInfinity;
    }

    /// <summary>Writes the white unit direction of a displacement.</summary>
    public void Aim(ReadOnlySpan<double> displacement, Span<double> direction)
    {
        // Every entry falls below 1/2, so that no scale can make it overflow.
        double shrink = Doubles.UnitScale(Vectors.Magnitude(displacement)) / 4;
        for (int j = 0; j < scale.Length; j++)
            direction[j] = displacement[j] * shrink * scale[j];
        Vectors.Normalize(direction);
        Triangular.Solve(root, direction);
        Vectors.Normalize(direction);
    }

    /// <summary>The point at a white distance, possibly infinite, along a white direction.</summary>
    public double[] Point(ReadOnlySpan<double> direction, double distance)
    {
        double[] point = direction.ToArray();
        Triangular.Multiply(root, point);
        for (int j = 0; j < point.Length; j++)
            point[j] = (centre[j] + (residue[j] + (point[j] == 0 ? 0 : distance * point[j]))) / scale[j];
        return point;
    }

    /// <summary>The same axes about another origin.</summary>
    public WhiteCoordinates About(double[] origin) =>
        new(scale, [.. origin.Select((x, j) => x * scale[j])], new double[Dimension], root);

    public double[] Origin() => Point(new double[Dimension], 0);

    /// <summary>A point less the origin, with none of the origin's digits lost.</summary>
    public double[] Offset(double[] point) => [.. point.Select((x, j) => (x * scale[j] - centre[j] - residue[j]) / scale[j])];

    /// <summary>The caller's displacement for a white one.</summary>
    public double[] Displacement(ReadOnlySpan<double> white)
    {
        double[] displacement = white.ToArray();
        Triangular.Multiply(root, displacement);
        for (int j = 0; j < displacement.Length; j++)
            displacement[j] /= scale[j];
        return displacement;
    }

    /// <summary>The row-major matrix of <see cref="Displacement"/>.</summary>
    public double[] Matrix() => [.. root.Select((entry, i) => entry / scale[i / Dimension])];

    /// <summary>The white displacement for a caller's.</summary>
    public double[] WhiteDisplacement(ReadOnlySpan<double> displacement)
    {
        var white = new double[Dimension];
        for (int j = 0; j < white.Length; j++)
            white[j] = displacement[j] * scale[j];
        Triangular.Solve(root, white);
        return white;
    }

    /// <summary>The caller's form of a linear function of white coordinates, such as a gradient or a multiplier.</summary>
    public double[] Covector(ReadOnlySpan<double> white)
    {
        var covector = new double[white.Length];
        WriteCovector(white, covector);
        return covector;
    }

    /// <inheritdoc cref="Covector"/>
    public void WriteCovector(ReadOnlySpan<double> white, Span<double> covector)
    {
        white.CopyTo(covector);
        Triangular.SolveTransposed(root, covector);
        for (int j = 0; j < covector.Length; j++)
            covector[j] *= scale[j];
    }

    /// <summary>The inverse of <see cref="Covector"/>.</summary>
    public void WriteWhiteCovector(ReadOnlySpan<double> covector, Span<double> white)
    {
        white.Clear();
        for (int j = 0; j < white.Length; j++)
            Vectors.AddScaled(root.AsSpan(j * white.Length, j + 1), covector[j] / scale[j], white);
    }
}
