using System.Runtime.CompilerServices;
using MathNet.Numerics;
using static EmpiricalLikelihood.Numerics.Lanes;

namespace EmpiricalLikelihood.Numerics;

// The Newton pass, and the running products that stand in for its logarithms.
internal sealed unsafe partial class Kernels<T>
{
    [MethodImpl(Optimized)]
    public override (double SumOfLogs, double Least) Sweep(
        WeightedRows cloud,
        int start,
        int end,
        ReadOnlySpan<double> shift,
        ReadOnlySpan<double> multiplier,
        bool hessian,
        Span<double> scratch,
        Span<double> sums
    )
    {
        double logs = 0,
            least = double.PositiveInfinity,
            offset = -Vectors.Dot(multiplier, shift);
        fixed (
            double* data = cloud.Values,
                weights = cloud.Weights,
                lambda = multiplier,
                centre = shift
        )
        fixed (
            double* unaligned = scratch,
                totals = sums
        )
        {
            double* tilts = Align(unaligned),
                gain = tilts + BlockStride,
                scale = weights == null ? gain : gain + BlockStride;
            for (int first = start; first < end; first += BlockRows)
            {
                int rows = Math.Min(BlockRows, end - first);
                var (blockLogs, blockLeast) = Tilt(
                    data + first,
                    cloud.Stride,
                    rows,
                    lambda,
                    multiplier.Length,
                    offset,
                    tilts,
                    gain
                );
                if (double.IsNaN(blockLeast))
                    return (double.NaN, double.NaN);
                if (blockLeast < least)
                    least = blockLeast;
                if (least <= -1)
                    continue;

                if (weights != null)
                {
                    for (nint i = 0; i < rows; i += Count)
                    {
                        T f = Load(weights + first + i),
                            inverse = Load(gain + i);
                        (f.Sqrt() * inverse).Store(scale + i);
                        (f * inverse).Store(gain + i);
                    }
                }
                if (weights != null || double.IsNaN(blockLogs))
                {
                    blockLogs = 0;
                    for (int i = 0; i < rows; i++)
                        blockLogs += (weights == null ? 1 : weights[first + i]) * SpecialFunctions.Log1p(tilts[i]);
                }
                logs += blockLogs;
                if (hessian)
                {
                    AddMoments(
                        data + first,
                        cloud.Stride,
                        rows,
                        multiplier.Length,
                        centre,
                        scale,
                        gain,
                        tilts + 3 * BlockStride,
                        totals
                    );
                }
                else
                {
                    AddFirstMoments(data + first, cloud.Stride, rows, multiplier.Length, centre, gain, totals);
                }
            }
        }
        return (logs, least);
    }

    [MethodImpl(Optimized)]
    public override double SumOfLogs(ReadOnlySpan<double> values, ReadOnlySpan<double> weights, int count)
    {
        // Half blocks, because these values may be of any size.
        double logs = 0;
        fixed (double* y = values)
        {
            for (int first = 0; first < count; first += BlockRows / 2)
            {
                int rows = Math.Min(BlockRows / 2, count - first);
                T product = All(1);
                for (nint i = 0; i < rows; i += Count)
                {
                    T present = Present(rows - i);
                    product *= (All(1) - present).AddProduct(present, Load(y + first + i));
                }

                // Rows of one weight can share a product.
                double weight = weights.IsEmpty ? 1 : weights[first],
                    blockLogs = weight * LogOfProduct(product);
                for (int i = first; !weights.IsEmpty && i < first + rows; i++)
                {
                    if (weights[i] != weight)
                        blockLogs = double.NaN;
                }
                if (double.IsNaN(blockLogs))
                {
                    blockLogs = 0;
                    for (int i = first; i < first + rows; i++)
                        blockLogs += (weights.IsEmpty ? 1 : weights[i]) * Math.Log(y[i]);
                }
                logs += blockLogs;
            }
        }
        return logs;
    }

    /// <summary>
    /// Stores each row's tilt λ·g and 1/(1 + tilt). Returns the least tilt, and Σ log(1 + tilt) from a running product,
    /// or NaN if that left the range of a double.
    /// </summary>
    [MethodImpl(Optimized)]
    private static (double Logs, double Least) Tilt(
        double* data,
        nint stride,
        nint rows,
        double* lambda,
        nint d,
        double offset,
        double* tilts,
        double* inverses
    )
    {
        T one = All(1),
            start = All(offset),
            product = one,
            excess = default,
            lowest = All(double.MaxValue);
        for (nint i = 0; i < rows; i += Count)
        {
            T tilt = Combination(data + i, stride, lambda, d, start),
                present = one;
            if (i + Count <= rows)
            {
                lowest = lowest.Min(tilt);
            }
            else
            {
                present = Present(rows - i);
                tilt *= present;
                lowest = lowest.Min(tilt.AddProduct(one - present, All(double.MaxValue)));
            }
            T y = one + tilt;
            product *= y;
            excess = tilt.AddProduct(excess, y);
            tilt.Store(tilts + i);
            (present / y).Store(inverses + i);
        }

        double least = lowest.Least();
        if (least < -1.0 / 128)
            return (least > -1 ? LogOfProduct(product) : double.NaN, least);

        // The excess is the product less one: it keeps the digits of a small statistic, and no factor here is small
        // enough to cancel it.
        double* lanes = stackalloc double[Padding];
        excess.Store(lanes);
        for (int half = Count / 2; half > 0; half /= 2)
        {
            for (int i = 0; i < half; i++)
                lanes[i] += lanes[i + half] * (1 + lanes[i]);
        }
        return (lanes[0] is > -0.5 and < 1 ? SpecialFunctions.Log1p(lanes[0]) : LogOfProduct(product), least);
    }

    /// <summary>The logarithm of the lanes' product, or NaN if a lane has overflowed or underflowed.</summary>
    [MethodImpl(Inline)]
    private static double LogOfProduct(T product)
    {
        double whole = product.Product();
        return whole is > 1e-200 and < 1e300 ? Math.Log(whole) : SumOfLaneLogs(product);
    }

    private static double SumOfLaneLogs(T product)
    {
        double* lanes = stackalloc double[Padding];
        product.Store(lanes);
        double logs = 0;
        for (int i = 0; i < Count; i++)
            logs += lanes[i] is > 1e-290 and < 1e300 ? Math.Log(lanes[i]) : double.NaN;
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
