using System.Runtime.CompilerServices;
using static EmpiricalLikelihood.Numerics.Lanes;
using Padded = System.ReadOnlySpan<double>;

namespace EmpiricalLikelihood.Numerics;

// The loops of a search over weights, which are held as ratios to the frequencies. A ratio's padding is 1.
internal sealed partial class Kernels<T>
{
    [MethodImpl(Optimized)]
    public override double Divergence(Padded frequencies, Padded ratios)
    {
        Invariants.Columns(ratios.Length, frequencies, ratios);
        T sum = default;
        for (nint i = 0; i < ratios.Length; i += Count)
            sum = sum.AddProduct(Load(frequencies, i), Load(ratios, i) - All(1) - Load(ratios, i).Log());
        return sum.Sum();
    }

    [MethodImpl(Optimized)]
    public override double ResidualFactors(Padded masses, Padded ratios, Span<double> residuals, Span<double> scale)
    {
        Invariants.Columns(scale.Length, masses, ratios);
        Invariants.Holds(residuals, scale.Length);
        T sum = default;
        for (nint i = 0; i < scale.Length; i += Count)
        {
            T product = Load(masses, i) * Load(residuals, i);
            sum = sum.AddProduct(product, Load(residuals, i) / Load(ratios, i));
            product.Store(residuals, i);
            (Load(masses, i) * Load(ratios, i)).Sqrt().Store(scale, i);
        }
        return sum.Sum();
    }

    [MethodImpl(Optimized)]
    public override void ScaleRatios(Padded frequencies, double factor, Span<double> ratios, Span<double> products)
    {
        Invariants.Columns(ratios.Length, frequencies, products);
        for (nint i = 0; i < ratios.Length; i += Count)
        {
            T ratio = All(factor) * Load(ratios, i);
            ratio.Store(ratios, i);
            (ratio * Load(frequencies, i)).Store(products, i);
        }
    }

    [MethodImpl(Optimized)]
    public override void RelativeChange(Padded ratios, Span<double> values)
    {
        Invariants.Columns(values.Length, ratios, values);
        for (nint i = 0; i < values.Length; i += Count)
            (All(1) - Load(ratios, i)).AddProduct(Load(ratios, i), Load(values, i)).Store(values, i);
    }

    [MethodImpl(Optimized)]
    public override void Reweigh(Padded ratios, Padded changes, double length, double shrink, Span<double> destination)
    {
        Invariants.Columns(destination.Length, ratios, changes);
        T one = All(1);
        for (nint i = 0; i < destination.Length; i += Count)
        {
            T change = All(length) * Load(changes, i);
            T floor = one / (one - All(shrink) * change.Min(default));
            (Load(ratios, i) * (one + change).Max(floor)).Store(destination, i);
        }
    }
}
