using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// H = Σ f ggᵀ/y², factored. Near the hull's edge it is too ill conditioned to use until the values have been whitened by
/// it, so it is kept as those whitenings and the factor of what is left. One thread's workspace.
/// </summary>
internal sealed class ValueMetric(int q)
{
    private const int MaxRounds = 3;

    private readonly double[] factor = new double[q * q],
        whiteners = new double[MaxRounds * q * q];

    /// <summary>How many times the values were whitened.</summary>
    public int Rounds { get; private set; }

    /// <summary>
    /// Finds the second moments of a cloud whose first columns are the values, and whitens those in place if need be.
    /// </summary>
    public bool Measure(WeightedRows joint, ReadOnlySpan<double> scales, MomentSums moments)
    {
        for (Rounds = 0; ; Rounds++)
        {
            moments.Accumulate(joint, scales, scales);
            for (int j = 0; j < q; j++)
                moments.Second.Slice(j * joint.Dimension, q).CopyTo(factor.AsSpan(j * q));
            double pivot = Cholesky.Factor(factor, q);
            if (pivot > 1e-4)
                return true;
            if (Rounds == MaxRounds || double.IsNaN(pivot))
                return false;

            Span<double> whitener = whiteners.AsSpan(Rounds * q * q);
            Cholesky.Whitener(factor, q, whitener);
            joint.Transform(whitener, q);
        }
    }

    /// <summary>Does to a vector what was done to the values.</summary>
    public void Whiten(Span<double> vector)
    {
        for (int round = 0; round < Rounds; round++)
            Triangular.Multiply(whiteners.AsSpan(round * q * q), vector);
    }

    /// <summary>destination = H⁻¹ · vector, both whitened.</summary>
    public void Solve(ReadOnlySpan<double> vector, Span<double> destination) => Cholesky.Solve(factor, vector, destination);
}
