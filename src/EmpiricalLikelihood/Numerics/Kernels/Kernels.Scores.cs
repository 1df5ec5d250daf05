using System.Runtime.CompilerServices;
using static EmpiricalLikelihood.Numerics.Lanes;

namespace EmpiricalLikelihood.Numerics;

// y·η − b(η) and its derivatives in η, for the two functions b that most large regressions have.
internal sealed unsafe partial class Kernels<T>
{
    /// <summary>Within this, exp η and its reciprocal are both normal numbers.</summary>
    private const double MaxLogOdds = 700;

    [MethodImpl(Optimized)]
    public override void LogisticJets(ReadOnlySpan<double> responses, ReadOnlySpan<double> arguments, JetColumns destination)
    {
        destination.Check(responses, arguments);
        fixed (
            double* ys = responses,
                etas = arguments,
                values = destination.Value,
                firsts = destination.First,
                seconds = destination.Second,
                thirds = destination.Third
        )
        {
            for (nint i = 0; i < arguments.Length; i += Count)
            {
                // Neither μ nor 1 − μ comes from a subtraction, so both tails keep their digits.
                T y = Load(ys + i),
                    eta = Load(etas + i),
                    held = All(-MaxLogOdds).Max(All(MaxLogOdds).Min(eta)),
                    odds = held.Exp(),
                    rest = All(1) / (All(1) + odds),
                    mu = odds * rest,
                    second = default(T) - mu * rest;
                (y * rest - (All(1) - y) * mu).Store(firsts + i);
                second.Store(seconds + i);
                (second * (rest - mu)).Store(thirds + i);
                if (values != null)
                    (y * eta - (eta - held).Max(default) + rest.Log()).Store(values + i);
            }
        }
    }

    [MethodImpl(Optimized)]
    public override void ExponentialJets(ReadOnlySpan<double> responses, ReadOnlySpan<double> arguments, JetColumns destination)
    {
        destination.Check(responses, arguments);
        fixed (
            double* ys = responses,
                etas = arguments,
                values = destination.Value,
                firsts = destination.First,
                seconds = destination.Second,
                thirds = destination.Third
        )
        {
            for (nint i = 0; i < arguments.Length; i += Count)
            {
                T y = Load(ys + i),
                    eta = Load(etas + i),
                    second = default(T) - eta.Exp();
                (y + second).Store(firsts + i);
                second.Store(seconds + i);
                second.Store(thirds + i);
                if (values != null)
                    second.AddProduct(y, eta).Store(values + i);
            }
        }
    }
}
