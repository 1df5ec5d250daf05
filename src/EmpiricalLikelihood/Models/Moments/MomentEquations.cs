using EmpiricalLikelihood.Data;
using EmpiricalLikelihood.Numerics;
using EmpiricalLikelihood.Solvers;

namespace EmpiricalLikelihood.Models;

/// <summary>
/// The means and central second moments of standardised columns. φ starts with the means, and g is each column's deviation
/// from its mean, then some products of two deviations less the values M(φ) that φ gives them.
/// </summary>
/// <remarks>Central moments keep their digits where the weight gathers on a few neighbouring rows; raw ones do not.</remarks>
internal abstract class MomentEquations(
    Sample sample,
    WeightedRows[] columns,
    (int Left, int Right)[] products,
    double estimate,
    double[] gain
) : Equations(sample, columns.Length + products.Length, [estimate], gain)
{
    public sealed override bool Evaluate(ReadOnlySpan<double> phi, EquationBuffers buffers)
    {
        Span<double> moments = stackalloc double[products.Length];
        Moments(phi, moments);
        for (int c = 0; c < columns.Length; c++)
            columns[c].Map(0, 1, -phi[c], buffers.Value(c));
        for (int k = 0; k < products.Length; k++)
        {
            Span<double> value = buffers.Value(columns.Length + k);
            Kernels.Widest.Multiply(buffers.Value(products[k].Left), buffers.Value(products[k].Right), value);
            for (int i = 0; i < Sample.Rows.Count; i++)
                value[i] -= moments[k];
        }
        return Doubles.AreFinite(moments);
    }

    public sealed override bool Differentiate(
        ReadOnlySpan<double> phi,
        ReadOnlySpan<double> multiplier,
        ReadOnlySpan<double> mass,
        bool curvature,
        EquationBuffers buffers
    )
    {
        int p = Parameters,
            means = columns.Length;
        Span<double> jacobian = buffers.Jacobian,
            bends = buffers.Curvature,
            slopes = stackalloc double[p];
        jacobian.Clear();
        bends.Clear();

        // First the part that is the same in every row: that of the means and of M.
        for (int c = 0; c < means; c++)
            jacobian[c * p + c] = 1;
        DifferentiateMoments(phi, multiplier.Slice(means), jacobian.Slice(means * p), bends);
        Matrices.MultiplyTransposed(jacobian, multiplier, slopes);
        for (int k = 0; k < p; k++)
            columns[0].Combine(default, -slopes[k], buffers.Slope(k));
        double total = Kernels.Widest.Sum(mass);
        Vectors.Scale(jacobian, -total, jacobian);
        Vectors.Scale(bends, -total, bends);

        for (int k = 0; k < 2 * products.Length; k++)
        {
            int equation = means + k / 2;
            var (own, other) = k % 2 == 0 ? products[k / 2] : (products[k / 2].Right, products[k / 2].Left);
            Kernels.Widest.AddScaled(buffers.Value(other), -multiplier[equation], buffers.Slope(own));
            jacobian[equation * p + own] -= Kernels.Widest.Dot(buffers.Value(other), mass);
            bends[own * p + other] += total * multiplier[equation];
        }
        return true;
    }

    /// <summary>A column of the sample with mean 0 and variance 1.</summary>
    protected static Whitening Standardize(Sample sample, int column, string name) =>
        Whitening.Of(sample.Columns(column, 1), out _) ?? throw Failure.Degenerate($"{name} is constant.", name);

    /// <summary>M(φ); NaN where φ is impossible.</summary>
    protected abstract void Moments(ReadOnlySpan<double> phi, Span<double> moments);

    /// <summary>Adds ∂M/∂φ and ∂²(λ·M)/∂φ² to matrices of zeros.</summary>
    protected abstract void DifferentiateMoments(
        ReadOnlySpan<double> phi,
        ReadOnlySpan<double> multiplier,
        Span<double> jacobian,
        Span<double> curvature
    );
}
