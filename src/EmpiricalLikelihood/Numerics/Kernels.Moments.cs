using System.Runtime.CompilerServices;
using MathNet.Numerics;
using static EmpiricalLikelihood.Numerics.Lanes;

namespace EmpiricalLikelihood.Numerics;

// The kernels that work a block of rows at a time, so that a pass reads the data from memory once.
internal sealed unsafe partial class Kernels<T>
{
    /// <summary>At the optimum, a lane's product of 32 factors cannot underflow for any sample that fits in memory.</summary>
    private static int BlockRows { [MethodImpl(Inline)] get => 32 * Count; }

    [MethodImpl(Optimized)]
    public override (double SumOfLogs, double Least) Sweep(
        Cloud cloud, int start, int end, ReadOnlySpan<double> shift, ReadOnlySpan<double> multiplier,
        bool hessian, Span<double> scratch, Span<double> sums)
    {
        double logs = 0, least = double.PositiveInfinity, offset = -Small.Dot(multiplier, shift);
        fixed (double* data = cloud.Values, weights = cloud.Weights, lambda = multiplier, centre = shift)
        fixed (double* unaligned = scratch, totals = sums)
        {
            double* tilts = Align(unaligned), gain = tilts + BlockStride, scale = weights == null ? gain : gain + BlockStride;
            for (int first = start; first < end; first += BlockRows)
            {
                int rows = Math.Min(BlockRows, end - first);
                var (blockLogs, blockLeast) = Tilt(data + first, cloud.Stride, rows, lambda, multiplier.Length, offset, tilts, gain);
                if (double.IsNaN(blockLeast)) return (double.NaN, double.NaN);
                if (blockLeast < least) least = blockLeast;
                if (least <= -1) continue;

                if (weights != null)
                {
                    for (nint i = 0; i < rows; i += Count)
                    {
                        T f = Load(weights + first + i), inverse = Load(gain + i);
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
                if (hessian) AddMoments(data + first, cloud.Stride, rows, multiplier.Length, centre, scale, gain, tilts + 3 * BlockStride, totals);
                else AddFirstMoments(data + first, cloud.Stride, rows, multiplier.Length, centre, gain, totals);
            }
        }
        return (logs, least);
    }

    [MethodImpl(Optimized)]
    public override void Accumulate(
        Cloud cloud, int start, int end, ReadOnlySpan<double> scale, ReadOnlySpan<double> gain, Span<double> scratch, Span<double> sums)
    {
        fixed (double* data = cloud.Values, scales = scale, gains = gain, unaligned = scratch, totals = sums)
        {
            double* ones = Align(unaligned);
            if (scales == null || gains == null)
            {
                for (nint i = 0; i < Math.Min(BlockRows, end - start); i += Count) All(1).Store(ones + i);
            }
            for (int first = start; first < end; first += BlockRows)
            {
                AddMoments(
                    data + first, cloud.Stride, Math.Min(BlockRows, end - first), cloud.Dimension, null,
                    scales == null ? ones : scales + first, gains == null ? ones : gains + first, ones + BlockStride, totals);
            }
        }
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
                double weight = weights.IsEmpty ? 1 : weights[first], blockLogs = weight * LogOfProduct(product);
                for (int i = first; !weights.IsEmpty && i < first + rows; i++)
                {
                    if (weights[i] != weight) blockLogs = double.NaN;
                }
                if (double.IsNaN(blockLogs))
                {
                    blockLogs = 0;
                    for (int i = first; i < first + rows; i++) blockLogs += (weights.IsEmpty ? 1 : weights[i]) * Math.Log(y[i]);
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
        double* data, nint stride, nint rows, double* lambda, nint d, double offset, double* tilts, double* inverses)
    {
        T one = All(1), start = All(offset), product = one, excess = default, lowest = All(double.MaxValue);
        for (nint i = 0; i < rows; i += Count)
        {
            T tilt = Combination(data + i, stride, lambda, d, start), present = one;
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
        if (least < -1.0 / 128) return (least > -1 ? LogOfProduct(product) : double.NaN, least);

        // The excess is the product less one: it keeps the digits of a small statistic, and no factor here is small
        // enough to cancel it.
        double* lanes = stackalloc double[Padding];
        excess.Store(lanes);
        for (int half = Count / 2; half > 0; half /= 2)
        {
            for (int i = 0; i < half; i++) lanes[i] += lanes[i + half] * (1 + lanes[i]);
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
        for (int i = 0; i < Count; i++) logs += lanes[i] is > 1e-290 and < 1e300 ? Math.Log(lanes[i]) : double.NaN;
        return logs;
    }

    [MethodImpl(Optimized)]
    private static void AddFirstMoments(double* data, nint stride, nint rows, nint d, double* shift, double* gain, double* sums)
    {
        for (nint j = 0; j < d; j++, data += stride)
        {
            T centre = All(shift[j]), first = default;
            for (nint i = 0; i < rows; i += Count) first = first.AddProduct(Load(data + i) - centre, Load(gain + i));
            sums[j] += first.Sum();
        }
    }

    /// <summary>Adds one block's first and second moments. The scaled columns go to <paramref name="block"/> on the way.</summary>
    [MethodImpl(Optimized)]
    private static void AddMoments(
        double* data, nint stride, nint rows, nint d, double* shift, double* scale, double* gain, double* block, double* sums)
    {
        double* matrix = sums + d;
        for (nint j = 0; j < d; j++)
        {
            double* column = data + j * stride, scaled = block + j * BlockStride;
            T centre = shift == null ? default : All(shift[j]), first = default, second = default;
            for (nint i = 0; i < rows; i += Count)
            {
                T g = Load(column + i) - centre, u = g * Load(scale + i);
                first = first.AddProduct(g, Load(gain + i));
                second = second.AddProduct(u, u);
                u.Store(scaled + i);
            }
            sums[j] += first.Sum();
            matrix[j * d + j] += second.Sum();
        }

        for (nint j = 1; j < d; j += 3)
        {
            for (nint k = 0; k < j; k += 3) AddTile(block, rows, d, j, k, matrix);
        }
    }

    /// <summary>
    /// Adds the products of columns j to j + 2 with columns k to k + 2 that lie below the diagonal. Nine sums from six loads
    /// keep the multipliers busy and fit in sixteen registers.
    /// </summary>
    [MethodImpl(Optimized)]
    private static void AddTile(double* block, nint rows, nint d, nint j, nint k, double* matrix)
    {
        // Past the last column, a tile repeats that column and drops the result.
        nint second = j + 1 < d ? BlockStride : 0, third = j + 2 < d ? 2 * BlockStride : 0;
        nint last = k + 2 < d ? 2 * BlockStride : 0;
        double* left = block + j * BlockStride, right = block + k * BlockStride;
        T a0 = default, a1 = default, a2 = default, b0 = default, b1 = default, b2 = default, c0 = default, c1 = default, c2 = default;
        for (double* end = left + rows; left < end; left += Count, right += Count)
        {
            T x0 = Load(right), x1 = Load(right + BlockStride), x2 = Load(right + last);
            T a = Load(left), b = Load(left + second), c = Load(left + third);
            a0 = a0.AddProduct(a, x0);
            a1 = a1.AddProduct(a, x1);
            a2 = a2.AddProduct(a, x2);
            b0 = b0.AddProduct(b, x0);
            b1 = b1.AddProduct(b, x1);
            b2 = b2.AddProduct(b, x2);
            c0 = c0.AddProduct(c, x0);
            c1 = c1.AddProduct(c, x1);
            c2 = c2.AddProduct(c, x2);
        }

        double* entries = matrix + j * d + k;
        AddEntries(entries, j - k, a0, a1, a2);
        if (j + 1 < d) AddEntries(entries + d, j + 1 - k, b0, b1, b2);
        if (j + 2 < d) AddEntries(entries + 2 * d, j + 2 - k, c0, c1, c2);
    }

    [MethodImpl(Inline)]
    private static void AddEntries(double* entries, nint count, T first, T second, T third)
    {
        entries[0] += first.Sum();
        if (count > 1) entries[1] += second.Sum();
        if (count > 2) entries[2] += third.Sum();
    }

    /// <summary>One in the first <paramref name="count"/> lanes, and zero in the others.</summary>
    [MethodImpl(Inline)]
    private static T Present(nint count)
    {
        fixed (double* indices = LaneIndices) return (All(count) - Load(indices)).Min(All(1)).Max(default);
    }

    [MethodImpl(Inline)]
    private static double* Align(double* address) => (double*)(((nint)address + 63) & ~(nint)63);
}
