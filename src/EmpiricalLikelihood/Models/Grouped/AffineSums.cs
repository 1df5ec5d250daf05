namespace EmpiricalLikelihood.Models;

/// <summary>
/// Affine equations summed within units, whose values are g + J·φ. For each equation in turn, a record holds the unit's g and then
/// its row of J, so the rows are never read again.
/// </summary>
internal sealed class AffineSums(Equations rows, Grouping grouping, WeightedRows records) : UnitEquations(rows, grouping, records)
{
    /// <summary>Beyond this φ, a sum of squared values could overflow.</summary>
    private const double MaxChange = 1e145;

    /// <summary>A record's columns for one equation.</summary>
    private int Width => 1 + Parameters;

    /// <summary>Whether the equations are affine, and their table would be no bigger than the rows' own.</summary>
    public static bool Suits(Equations rows, Grouping grouping) =>
        rows.IsAffine
        && (double)grouping.Count * rows.Count * (1 + rows.Parameters) <= (double)rows.Units.Count * rows.Units.Dimension;

    /// <summary>A row of J is the slope under that equation's axis as the multiplier. Unlike a difference, it loses no digits.</summary>
    public static AffineSums Of(Equations rows, Grouping grouping)
    {
        var summed = SummedEquations.Of(rows, grouping);
        int p = rows.Parameters;
        WeightedRows records = grouping.Table(rows.Count * (1 + p));
        using var buffers = EquationBuffers.Rent(summed, summed.Units);
        summed.Evaluate(new double[p], buffers);
        for (int j = 0; j < rows.Count; j++)
        {
            buffers.Value(j).CopyTo(records[j * (1 + p)]);
            summed.Differentiate(Vectors.Axis(rows.Count, j), new double[records.Stride], curvature: false, buffers);
            for (int k = 0; k < p; k++)
                buffers.Slope(k).CopyTo(records[j * (1 + p) + 1 + k]);
        }
        return new(rows, grouping, records);
    }

    public override bool Differentiate(
        ReadOnlySpan<double> multiplier,
        ReadOnlySpan<double> mass,
        bool curvature,
        EquationBuffers buffers
    )
    {
        WeightedRows units = buffers.Units;
        for (int k = 0; k < Parameters; k++)
        {
            for (int j = 0; j < Count; j++)
                buffers.Jacobian[j * Parameters + k] = Kernels.Widest.Dot(units[j * Width + 1 + k], mass);
            ReadOnlySpan<double> columns = units.Values.AsSpan((1 + k) * units.Stride);
            Kernels.Widest.Combine(columns, Width * units.Stride, multiplier, 0, buffers.Slope(k));
        }
        return true;
    }

    protected override bool Prepare(EquationBuffers buffers)
    {
        Span<double> coefficients = stackalloc double[Width];
        coefficients[0] = 1;
        buffers.Phi.CopyTo(coefficients.Slice(1));
        for (int j = 0; j < Count; j++)
            buffers.Units.Combine(coefficients, 0, buffers.Value(j), first: j * Width);
        return Vectors.Length(buffers.Phi) < MaxChange;
    }
}
