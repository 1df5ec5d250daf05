using System.Runtime.CompilerServices;
using static EmpiricalLikelihood.Numerics.Lanes;
using Padded = System.ReadOnlySpan<double>;

namespace EmpiricalLikelihood.Numerics;

// The two passes of an interior-point step, over rows of frequency f, slack y and dual variable w.
internal sealed partial class Kernels<T>
{
    /// <summary>min(1, f times this) is 1 for a row and 0 for the padding, with no comparison, which lanes lack.</summary>
    private const double Saturation = 1e300;

    [MethodImpl(Optimized)]
    public override double InteriorPointFactors(Padded f, Padded y, Padded w, Span<double> scale, Span<double> gain)
    {
        Invariants.Columns(y.Length, f, w);
        Invariants.Columns(y.Length, scale, gain);
        T total = default,
            one = All(1);
        for (nint i = 0; i < y.Length; i += Count)
        {
            // The product w·y stays near 1 where w/y would underflow.
            T frequency = Load(f, i),
                slack = Load(y, i),
                inverse = one / slack;
            T product = Load(w, i) * slack * frequency;
            total += product;
            (product.Sqrt() * inverse).Store(scale, i);
            (frequency * inverse).Store(gain, i);
        }
        return total.Sum();
    }

    [MethodImpl(Optimized)]
    public override StepRange DualStep(Padded f, Padded y, Padded w, Padded dy, double mu, Span<double> dw)
    {
        Invariants.Columns(y.Length, f, w);
        Invariants.Columns(y.Length, dy, dw);
        T leastSlack = default,
            greatestSlack = default,
            leastDual = default,
            greatestDual = default;
        T one = All(1),
            saturation = All(Saturation),
            target = All(mu);
        for (nint i = 0; i < y.Length; i += Count)
        {
            T dual = Load(w, i),
                inverse = one / (dual * Load(y, i));
            T present = (Load(f, i) * saturation).Min(one);
            T slackChange = Load(dy, i) * dual * inverse;
            T dualChange = (target * inverse - one - slackChange) * present;
            (dualChange * dual).Store(dw, i);
            leastSlack = leastSlack.Min(slackChange);
            greatestSlack = greatestSlack.Max(slackChange);
            leastDual = leastDual.Min(dualChange);
            greatestDual = greatestDual.Max(dualChange);
        }
        return new(leastSlack.Least(), Greatest(greatestSlack), leastDual.Least(), Greatest(greatestDual));
    }
}
