using System.Runtime.CompilerServices;
using MathNet.Numerics;
using static EmpiricalLikelihood.Numerics.Lanes;

namespace EmpiricalLikelihood.Numerics;

// Sums of logarithms, as the logarithm of a running product. A statistic is 10× as fast at 10,000 × 10 as with one a row.
internal sealed unsafe partial class Kernels<T>
{
    /// <summary>A product above this is too near overflow to trust.</summary>
    private const double GreatestProduct = 1e300;

    /// <summary>A lane below this is near the subnormal numbers, which have lost digits.</summary>
    private const double LeastLaneProduct = 1e-290;

    /// <summary>Larger than a lane's limit, because a small lane may hide behind a large one.</summary>
    private const double LeastProduct = 1e-200;

    [MethodImpl(Optimized)]
    public override double SumOfLogs(ReadOnlySpan<double> values, ReadOnlySpan<double> weights, int count)
    {
        Invariants.Holds(values, Pad(count));
        Invariants.HoldsOrIsEmpty(weights, count);
        // Half blocks, because these values may be of any size.
        double logs = 0;
        fixed (double* y = values)
        {
            for (int first = 0; first < count; first += BlockRows / 2)
            {
                int length = Math.Min(BlockRows / 2, count - first);
                logs += SumOfBlockLogs(y + first, weights.IsEmpty ? default : weights.Slice(first, length), length);
            }
        }
        return logs;
    }

    [MethodImpl(Inline)]
    private static double SumOfBlockLogs(double* values, ReadOnlySpan<double> weights, int count)
    {
        T product = All(1);
        for (nint i = 0; i < count; i += Count)
        {
            T present = Present(count - i);
            product *= (All(1) - present).AddProduct(present, Load(values + i));
        }

        // The product makes a statistic outside the hull 1.9× as fast at 1,000 × 5. Weighted rows cannot share one.
        double logs = weights.IsEmpty ? LogOfProduct(product) : double.NaN;
        if (!double.IsNaN(logs))
            return logs;

        // The weights have no padding, so the rows that fill no vector are taken one by one.
        int whole = count - count % Count;
        T sum = default;
        fixed (double* f = weights)
        {
            for (nint i = 0; i < whole; i += Count)
                sum = sum.AddProduct(f == null ? All(1) : Load(f + i), Load(values + i).Log());
        }
        logs = sum.Sum();
        for (int i = whole; i < count; i++)
            logs += (weights.IsEmpty ? 1 : weights[i]) * Math.Log(values[i]);
        return logs;
    }

    /// <summary>The logarithm of the lanes' product, given also each lane less one, which keeps the digits of a small statistic.</summary>
    [MethodImpl(Inline)]
    private static double LogOfProduct(T product, T excess, double* lanes)
    {
        excess.Store(lanes);
        for (int half = Count / 2; half > 0; half /= 2)
        {
            for (int i = 0; i < half; i++)
                lanes[i] += lanes[i + half] * (1 + lanes[i]);
        }

        // Beyond a factor of two from 1, the product itself has all the digits.
        return lanes[0] is > -0.5 and < 1 ? SpecialFunctions.Log1p(lanes[0]) : LogOfProduct(product);
    }

    /// <summary>The logarithm of the lanes' product, or NaN if a lane has overflowed or underflowed.</summary>
    [MethodImpl(Inline)]
    private static double LogOfProduct(T product)
    {
        double whole = product.Product();
        return whole is > LeastProduct and < GreatestProduct ? Math.Log(whole) : SumOfLaneLogs(product);
    }

    private static double SumOfLaneLogs(T product)
    {
        double* lanes = stackalloc double[Padding];
        product.Store(lanes);
        double logs = 0;
        for (int i = 0; i < Count; i++)
            logs += lanes[i] is > LeastLaneProduct and < GreatestProduct ? Math.Log(lanes[i]) : double.NaN;
        return logs;
    }

    /// <summary>One in the first <paramref name="count"/> lanes, and zero in the others.</summary>
    [MethodImpl(Inline)]
    private static T Present(nint count)
    {
        fixed (double* indices = LaneIndices)
            return (All(count) - Load(indices)).Min(All(1)).Max(default);
    }
}
