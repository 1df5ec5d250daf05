using System.Diagnostics;
using System.Runtime.CompilerServices;
using static EmpiricalLikelihood.Numerics.Lanes;

namespace EmpiricalLikelihood.Numerics;

// The Newton pass.
internal sealed unsafe partial class Kernels<T>
{
    /// <summary>A lane's factors, each at least 1 less this, multiply to over 3/4: too much for their excess over 1 to cancel.</summary>
    private const double MildTilt = 1.0 / (4 * BlockVectors);

    [MethodImpl(Optimized)]
    public override (double Logs, double Least) NewtonPass(
        WeightedRows rows,
        int start,
        int end,
        ReadOnlySpan<double> shift,
        ReadOnlySpan<double> multiplier,
        Span<double> scratch,
        Span<double> sums
    )
    {
        int d = multiplier.Length,
            stride = rows.Stride;
        Invariants.Pass(rows, start, end, scratch);
        Invariants.Holds(shift, d);
        Invariants.Holds(sums, d * (d + 1));
        Debug.Assert(d == rows.Dimension, "The multiplier needs one entry a column.");

        double logs = 0,
            least = double.PositiveInfinity,
            offset = -Vectors.Dot(multiplier, shift);
        fixed (double* data = rows.Values)
        fixed (double* weights = rows.Weights)
        fixed (double* lambda = multiplier)
        fixed (double* centre = shift)
        fixed (double* unaligned = scratch)
        fixed (double* totals = sums)
        {
            double* tilts = Align(unaligned),
                gain = tilts + BlockStride,
                scale = weights == null ? gain : gain + BlockStride;
            for (int first = start; first < end; first += BlockRows)
            {
                int count = Math.Min(BlockRows, end - first);
                var (blockLogs, blockLeast) = Tilt(data + first, stride, count, lambda, d, offset, tilts, gain);
                if (double.IsNaN(blockLeast))
                    return (double.NaN, double.NaN);
                if (blockLeast < least)
                    least = blockLeast;
                if (least <= -1)
                    continue;

                double* f = weights == null ? null : weights + first;
                logs += f != null || double.IsNaN(blockLogs) ? SumOfRowLogs(tilts, gain, f, count) : blockLogs;
                if (f != null)
                    ApplyWeights(f, count, scale, gain);
                AddMoments(data + first, stride, count, d, centre, scale, gain, tilts + FactorColumns * BlockStride, totals);
            }
        }
        return (logs, least);
    }

    /// <summary>
    /// Stores each row's tilt λ·g and 1/(1 + tilt). Returns the least tilt, and Σ log(1 + tilt) from a running product,
    /// or NaN if that left the range of a double.
    /// </summary>
    [MethodImpl(Optimized)]
    private static (double Logs, double Least) Tilt(
        double* data,
        nint stride,
        nint count,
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
        for (nint i = 0; i < count; i += Count)
        {
            T tilt = Combination(data + i, stride, lambda, d, start),
                present = one;
            if (i + Count <= count)
            {
                lowest = lowest.Min(tilt);
            }
            else
            {
                present = Present(count - i);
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
        if (least < -MildTilt)
            return (least > -1 ? LogOfProduct(product) : double.NaN, least);
        double* lanes = stackalloc double[Padding];
        return (LogOfProduct(product, excess, lanes), least);
    }

    /// <summary>Turns a block's gains 1/y into f/y, and stores its scales √f/y.</summary>
    [MethodImpl(Inline)]
    private static void ApplyWeights(double* weights, nint count, double* scale, double* gain)
    {
        for (nint i = 0; i < count; i += Count)
        {
            T weight = Load(weights + i),
                inverse = Load(gain + i);
            (weight.Sqrt() * inverse).Store(scale + i);
            (weight * inverse).Store(gain + i);
        }
    }

    /// <summary>Σ f log(1 + tilt) by a logarithm a row, where a product cannot serve. Null weights mean ones.</summary>
    [MethodImpl(Optimized)]
    private static double SumOfRowLogs(double* tilts, double* inverses, double* weights, nint count)
    {
        T one = All(1),
            logs = default;
        for (nint i = 0; i < count; i += Count)
        {
            // Adding back what rounding took from 1 + tilt keeps the digits of a small statistic.
            T tilt = Load(tilts + i),
                y = one + tilt,
                log = y.Log().AddProduct(tilt - (y - one), Load(inverses + i));
            logs = logs.AddProduct(weights == null ? one : Load(weights + i), log);
        }
        return logs.Sum();
    }
}
