using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// A root of the weighted second moments of the estimating values. Near the hull's edge these are too ill conditioned to use until
/// the values have been whitened by them, which this does in place. One thread's workspace.
/// </summary>
internal sealed class ValueFactor
{
    /// <summary>A pivot above this leaves ten digits in a Newton step.</summary>
    private const double GoodPivot = 1e-6;

    /// <summary>Each round gains seven digits of the values, so these reach their rounding error.</summary>
    private const int MaxRounds = 3;

    /// <summary>Stands for the second moment of values that are all zero, as a share of the largest.</summary>
    private const double LeastMoment = 1e-60;

    private double[] storage = [];
    private int q;

    /// <summary>The lower triangular R with R Rᵀ the second moments of the values as they now stand.</summary>
    public Span<double> Root => storage.AsSpan(0, q * q);

    /// <summary>The same for the values as they were given.</summary>
    public Span<double> OriginalRoot => storage.AsSpan(q * q, q * q);

    private Span<double> Factor => storage.AsSpan(2 * q * q, q * q);

    /// <summary>Accumulates the moments of rows whose first columns are the values. Returns false if they overflow.</summary>
    public bool Measure(WeightedRows joint, int count, ReadOnlySpan<double> scale, ReadOnlySpan<double> gain, MomentSums moments)
    {
        q = count;
        Buffers.Reserve(ref storage, 3 * q * q);
        SetIdentity(OriginalRoot);
        for (int round = 0; ; round++)
        {
            moments.Accumulate(joint, scale, gain);
            double pivot = FactorValues(moments.Second, joint.Dimension);
            if (double.IsNaN(pivot))
                return false;
            Cholesky.AppendRoot(OriginalRoot, Factor, q, OriginalRoot);
            if (pivot > GoodPivot || round == MaxRounds)
                break;
            Cholesky.Whitener(Factor, q, Root);
            joint.Transform(Root, q);
        }
        SetIdentity(Root);
        Cholesky.AppendRoot(Root, Factor, q, Root);
        return true;
    }

    private double FactorValues(ReadOnlySpan<double> second, int width)
    {
        double largest = 0;
        for (int j = 0; j < q; j++)
        {
            second.Slice(j * width, q).CopyTo(Factor.Slice(j * q));
            largest = Math.Max(largest, Factor[j * q + j]);
        }
        for (int j = 0; j < q; j++)
            Factor[j * q + j] = Math.Max(Factor[j * q + j], LeastMoment * largest);
        return Cholesky.Factor(Factor, q);
    }

    private void SetIdentity(Span<double> matrix)
    {
        matrix.Clear();
        for (int j = 0; j < q; j++)
            matrix[j * q + j] = 1;
    }
}
