namespace EmpiricalLikelihood.Models;

/// <summary>
/// The means of groups of rows: g = sum − size · φ, for each of a group's columns. A record holds a unit's sums, one group after
/// another, and then how many rows it has in each group.
/// </summary>
internal abstract class MeanEquations(Sample sample, WeightedRows records, int groups, double[] origin, double[] gain)
    : Equations(sample, records, records.Dimension - groups, origin, gain)
{
    public sealed override bool IsScore => true;

    public sealed override bool IsAffine => true;

    public sealed override bool Differentiate(
        ReadOnlySpan<double> multiplier,
        ReadOnlySpan<double> mass,
        bool curvature,
        EquationBuffers buffers
    )
    {
        buffers.Jacobian.Clear();
        for (int j = 0; j < Count; j++)
        {
            buffers.Jacobian[j * Count + j] = -Kernels.Widest.Dot(buffers.Units[SizeColumn(j)], mass);
            buffers.Units.Map(SizeColumn(j), -multiplier[j], 0, buffers.Slope(j));
        }
        return true;
    }

    protected sealed override bool Prepare(EquationBuffers buffers)
    {
        for (int j = 0; j < Count; j++)
        {
            buffers.Units[j].CopyTo(buffers.Value(j));
            Kernels.Widest.AddScaled(buffers.Units[SizeColumn(j)], -buffers.Phi[j], buffers.Value(j));
        }
        return true;
    }

    private int SizeColumn(int equation) => Count + equation / (Count / groups);
}
