namespace EmpiricalLikelihood.Models;

/// <summary>
/// The means and central second moments of white columns. φ starts with the means, and g is each column's deviation from its
/// mean, then some products of two deviations less the values M(φ) that φ gives them.
/// </summary>
/// <remarks>Central moments keep their digits where the weight gathers on a few neighbouring rows; raw ones do not.</remarks>
internal abstract class MomentEquations(
    Sample sample,
    WeightedRows white,
    (int Left, int Right)[] products,
    double estimate,
    double[] gain
) : Equations(sample, white, white.Dimension + products.Length, [estimate], gain)
{
    public sealed override Landscape Landscape => Landscape.Connected;

    private int Means => Units.Dimension;

    public sealed override bool Sum(ReadOnlySpan<double> mass, EquationBuffers buffers, Span<double> destination)
    {
        int p = Parameters;
        double total = Kernels.Widest.Sum(mass);
        for (int j = 0; j < Count; j++)
            destination[j] = Kernels.Widest.Dot(buffers.Value(j), mass);

        Span<double> jacobian = buffers.Jacobian;
        SharedJacobian(buffers.Phi, jacobian);
        Vectors.Scale(jacobian, total, jacobian);
        for (int k = 0; k < products.Length; k++)
        {
            var (left, right) = products[k];
            jacobian[(Means + k) * p + left] -= destination[right];
            jacobian[(Means + k) * p + right] -= destination[left];
        }
        return Doubles.AreFinite(jacobian);
    }

    public sealed override bool Differentiate(
        ReadOnlySpan<double> multiplier,
        ReadOnlySpan<double> mass,
        bool curvature,
        EquationBuffers buffers
    )
    {
        Span<double> shared = stackalloc double[Parameters];
        SharedJacobian(buffers.Phi, buffers.Jacobian);
        Matrices.MultiplyTransposed(buffers.Jacobian, multiplier, shared);
        for (int k = 0; k < Parameters; k++)
            buffers.Units.Combine(default, shared[k], buffers.Slope(k));
        for (int k = 0; k < products.Length; k++)
        {
            var (left, right) = products[k];
            Kernels.Widest.AddScaled(buffers.Value(right), -multiplier[Means + k], buffers.Slope(left));
            Kernels.Widest.AddScaled(buffers.Value(left), -multiplier[Means + k], buffers.Slope(right));
        }
        if (curvature)
            WriteCurvature(multiplier.Slice(Means), Kernels.Widest.Sum(mass), buffers);
        return Sum(mass, buffers, shared);
    }

    protected sealed override bool Prepare(EquationBuffers buffers)
    {
        Span<HyperDual> moments = stackalloc HyperDual[products.Length];
        ReadOnlySpan<double> one = stackalloc[] { 1.0 };
        Moments(buffers.Phi, -1, -1, moments);
        for (int c = 0; c < Means; c++)
            buffers.Units.Map(c, 1, -buffers.Phi[c], buffers.Value(c));
        for (int k = 0; k < products.Length; k++)
        {
            if (!Doubles.IsFinite(moments[k].Value))
                return false;
            Span<double> value = buffers.Value(Means + k);
            Kernels.Widest.Multiply(buffers.Value(products[k].Left), buffers.Value(products[k].Right), value);
            Kernels.Widest.Combine(value, 0, one, -moments[k].Value, value);
            value.Slice(buffers.Units.Count).Clear();
        }
        return true;
    }

    /// <summary>M(φ); NaN where φ is impossible.</summary>
    protected abstract void Moments(ReadOnlySpan<HyperDual> phi, Span<HyperDual> moments);

    /// <summary>M with its derivatives in parameters j and k.</summary>
    private void Moments(ReadOnlySpan<double> phi, int j, int k, Span<HyperDual> moments)
    {
        Span<HyperDual> seeded = stackalloc HyperDual[phi.Length];
        for (int i = 0; i < phi.Length; i++)
            seeded[i] = new(phi[i], i == j ? 1 : 0, i == k ? 1 : 0, 0);
        Moments(seeded, moments);
    }

    /// <summary>The part of ∂g/∂φ that is the same in every row: that of the means and of M.</summary>
    private void SharedJacobian(ReadOnlySpan<double> phi, Span<double> jacobian)
    {
        int p = Parameters;
        Span<HyperDual> moments = stackalloc HyperDual[products.Length];
        jacobian.Clear();
        for (int j = 0; j < p; j++)
        {
            if (j < Means)
                jacobian[j * p + j] = -1;
            Moments(phi, j, -1, moments);
            for (int k = 0; k < products.Length; k++)
                jacobian[(Means + k) * p + j] = -moments[k].First;
        }
    }

    private void WriteCurvature(ReadOnlySpan<double> multiplier, double total, EquationBuffers buffers)
    {
        int p = Parameters;
        Span<HyperDual> moments = stackalloc HyperDual[products.Length];
        for (int j = 0; j < p; j++)
        {
            for (int i = 0; i <= j; i++)
            {
                Moments(buffers.Phi, j, i, moments);
                double bend = 0;
                for (int k = 0; k < products.Length; k++)
                {
                    int ofDeviations = (products[k] == (i, j) ? 1 : 0) + (products[k] == (j, i) ? 1 : 0);
                    bend += multiplier[k] * (ofDeviations - moments[k].Mixed);
                }
                buffers.Curvature[j * p + i] = buffers.Curvature[i * p + j] = total * bend;
            }
        }
    }
}
