using System.Runtime.CompilerServices;
using static EmpiricalLikelihood.Numerics.Lanes;

namespace EmpiricalLikelihood.Numerics;

// The loops of a search over weights, which are held as ratios to the frequencies. A ratio's padding is 1.
internal sealed unsafe partial class Kernels<T>
{
    [MethodImpl(Optimized)]
    public override double Divergence(ReadOnlySpan<double> frequencies, ReadOnlySpan<double> ratios)
    {
        Invariants.Columns(ratios.Length, frequencies, ratios);
        T sum = default;
        fixed (
            double* f = frequencies,
                r = ratios
        )
        {
            for (nint i = 0; i < ratios.Length; i += Count)
                sum = sum.AddProduct(Load(f + i), Load(r + i) - All(1) - Load(r + i).Log());
        }
        return sum.Sum();
    }

    [MethodImpl(Optimized)]
    public override double ResidualFactors(
        ReadOnlySpan<double> masses,
        ReadOnlySpan<double> ratios,
        Span<double> residuals,
        Span<double> scale
    )
    {
        Invariants.Columns(scale.Length, masses, ratios);
        Invariants.Holds(residuals, scale.Length);
        T sum = default;
        fixed (
            double* m = masses,
                r = ratios,
                e = residuals,
                result = scale
        )
        {
            for (nint i = 0; i < scale.Length; i += Count)
            {
                T product = Load(m + i) * Load(e + i);
                sum = sum.AddProduct(product, Load(e + i) / Load(r + i));
                product.Store(e + i);
                (Load(m + i) * Load(r + i)).Sqrt().Store(result + i);
            }
        }
        return sum.Sum();
    }

    [MethodImpl(Optimized)]
    public override void ScaleRatios(ReadOnlySpan<double> frequencies, double factor, Span<double> ratios, Span<double> products)
    {
        Invariants.Columns(ratios.Length, frequencies, products);
        fixed (
            double* f = frequencies,
                r = ratios,
                result = products
        )
        {
            for (nint i = 0; i < ratios.Length; i += Count)
            {
                T ratio = All(factor) * Load(r + i);
                ratio.Store(r + i);
                (ratio * Load(f + i)).Store(result + i);
            }
        }
    }

    [MethodImpl(Optimized)]
    public override void RelativeChange(ReadOnlySpan<double> ratios, Span<double> values)
    {
        Invariants.Columns(values.Length, ratios, values);
        fixed (
            double* r = ratios,
                u = values
        )
        {
            for (nint i = 0; i < values.Length; i += Count)
                (All(1) - Load(r + i)).AddProduct(Load(r + i), Load(u + i)).Store(u + i);
        }
    }

    [MethodImpl(Optimized)]
    public override void Reweigh(
        ReadOnlySpan<double> ratios,
        ReadOnlySpan<double> changes,
        double length,
        double shrink,
        Span<double> destination
    )
    {
        Invariants.Columns(destination.Length, ratios, changes);
        T one = All(1);
        fixed (
            double* r = ratios,
                e = changes,
                result = destination
        )
        {
            for (nint i = 0; i < destination.Length; i += Count)
            {
                T change = All(length) * Load(e + i);
                T floor = one / (one - All(shrink) * change.Min(default));
                (Load(r + i) * (one + change).Max(floor)).Store(result + i);
            }
        }
    }
}
