using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>Some equations as a function of roughly white coordinates x, where φ = centre + basis · x.</summary>
/// <param name="Equations">The equations.</param>
/// <param name="Units">The sampling units.</param>
/// <param name="Centre">φ at x = 0.</param>
/// <param name="Basis">Row-major, with a column a coordinate.</param>
/// <param name="Independent">The equations that the weights are made to meet, in order. The others should follow from them.</param>
/// <param name="Extra">The pseudo-observations, if any.</param>
internal sealed record Parametrization(
    Equations Equations,
    WeightedRows Units,
    double[] Centre,
    double[] Basis,
    IReadOnlyList<int> Independent,
    PseudoRow[] Extra
)
{
    /// <summary>The length of x.</summary>
    public int Coordinates { get; } = Basis.Length / Centre.Length;

    public bool IsAugmented => Extra.Length > 0;

    public void WritePhi(ReadOnlySpan<double> x, Span<double> phi)
    {
        Matrices.Multiply(Basis, x, phi);
        Vectors.AddScaled(Centre, 1, phi);
    }

    public double[] Phi(ReadOnlySpan<double> x)
    {
        var phi = new double[Centre.Length];
        WritePhi(x, phi);
        return phi;
    }
}
