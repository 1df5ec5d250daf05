using System.Runtime.CompilerServices;
using static EmpiricalLikelihood.Numerics.Lanes;
using Padded = System.ReadOnlySpan<double>;

namespace EmpiricalLikelihood.Numerics;

// y·η − b(η) and its derivatives in η, for the two functions b that most large regressions have.
internal sealed partial class Kernels<T>
{
    /// <summary>Within this, exp η and its reciprocal are both normal numbers.</summary>
    private const double MaxLogOdds = 700;

    [MethodImpl(Optimized)]
    public override void LogisticJets(Padded responses, Padded arguments, JetColumns destination)
    {
        destination.Check(responses, arguments);
        for (nint i = 0; i < arguments.Length; i += Count)
        {
            // Neither μ nor 1 − μ comes from a subtraction, so both tails keep their digits.
            T y = Load(responses, i),
                eta = Load(arguments, i),
                held = All(-MaxLogOdds).Max(All(MaxLogOdds).Min(eta)),
                odds = held.Exp(),
                rest = All(1) / (All(1) + odds),
                mu = odds * rest,
                second = default(T) - mu * rest;
            (y * rest - (All(1) - y) * mu).Store(destination.First, i);
            second.Store(destination.Second, i);
            (second * (rest - mu)).Store(destination.Third, i);
            if (!destination.Value.IsEmpty)
                (y * eta - (eta - held).Max(default) + rest.Log()).Store(destination.Value, i);
        }
    }

    [MethodImpl(Optimized)]
    public override void ExponentialJets(Padded responses, Padded arguments, JetColumns destination)
    {
        destination.Check(responses, arguments);
        for (nint i = 0; i < arguments.Length; i += Count)
        {
            T y = Load(responses, i),
                eta = Load(arguments, i),
                second = default(T) - eta.Exp();
            (y + second).Store(destination.First, i);
            second.Store(destination.Second, i);
            second.Store(destination.Third, i);
            if (!destination.Value.IsEmpty)
                second.AddProduct(y, eta).Store(destination.Value, i);
        }
    }
}
