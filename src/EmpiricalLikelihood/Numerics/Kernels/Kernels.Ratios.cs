using System.Runtime.CompilerServices;
using static EmpiricalLikelihood.Numerics.Lanes;

namespace EmpiricalLikelihood.Numerics;

// The loops of a search over weights, which are held as ratios to the frequencies. A ratio's padding is 1.
internal sealed unsafe partial class Kernels<T>
{
    [MethodImpl(Optimized)]
    public override RatioSums SumRatios(
        ReadOnlySpan<double> frequencies,
        ReadOnlySpan<double> ratios,
        ReadOnlySpan<double> values
    )
    {
        Invariants.Columns(ratios.Length, frequencies, values);
        T divergence = default,
            excessSquares = default,
            products = default,
            valueSquares = default;
        fixed (
            double* f = frequencies,
                r = ratios,
                u = values
        )
        {
            // The logarithm has a loop of its own, so that the other sums stay in registers.
            for (nint i = 0; i < ratios.Length; i += Count)
                divergence = divergence.AddProduct(Load(f + i), Load(r + i) - All(1) - Load(r + i).Log());
            for (nint i = 0; i < ratios.Length; i += Count)
            {
                T excess = Load(r + i) - All(1),
                    value = Load(r + i) * Load(u + i);
                excessSquares = excessSquares.AddProduct(Load(f + i) * excess, excess);
                products = products.AddProduct(Load(f + i) * excess, value);
                valueSquares = valueSquares.AddProduct(Load(f + i) * value, value);
            }
        }
        return new(divergence.Sum(), excessSquares.Sum(), products.Sum(), valueSquares.Sum());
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
        double curl,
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
                T change = All(length) * Load(e + i),
                    rise = change.Max(default);
                T floor = one / (one - All(shrink) * change.Min(default));
                (Load(r + i) * (one + change).AddProduct(rise, All(curl) * rise).Max(floor)).Store(result + i);
            }
        }
    }
}
