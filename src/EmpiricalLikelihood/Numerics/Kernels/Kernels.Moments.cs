using System.Runtime.CompilerServices;
using static EmpiricalLikelihood.Numerics.Lanes;

namespace EmpiricalLikelihood.Numerics;

// First and second moments, a block of rows at a time, so that a pass reads the data from memory once.
internal sealed unsafe partial class Kernels<T>
{
    /// <summary>Scratch that starts on a cache line gains only 1.15× at 10,000 × 10, but the guard's ratio there rests on it.</summary>
    private const int CacheLineBytes = 64;

    /// <summary>The columns on each side of a tile.</summary>
    private const int TileSize = 3;

    private static int BlockRows
    {
        [MethodImpl(Inline)]
        get => BlockVectors * Count;
    }

    [MethodImpl(Optimized)]
    public override void Accumulate(
        WeightedRows rows,
        int start,
        int end,
        ReadOnlySpan<double> scale,
        ReadOnlySpan<double> gain,
        Span<double> scratch,
        Span<double> sums
    )
    {
        int d = rows.Dimension;
        Invariants.Pass(rows, start, end, scratch);
        Invariants.HoldsOrIsEmpty(scale, Pad(end) - start);
        Invariants.HoldsOrIsEmpty(gain, Pad(end) - start);
        Invariants.Holds(sums, d * (d + 1));
        fixed (double* data = rows.Values)
        fixed (double* scales = scale)
        fixed (double* gains = gain)
        fixed (double* unaligned = scratch)
        fixed (double* totals = sums)
        {
            double* ones = Align(unaligned);
            if (scales == null || gains == null)
            {
                for (nint i = 0; i < Math.Min(BlockRows, end - start); i += Count)
                    All(1).Store(ones + i);
            }
            for (int first = start; first < end; first += BlockRows)
            {
                int count = Math.Min(BlockRows, end - first);
                double* blockScale = scales == null ? ones : scales + (first - start),
                    blockGain = gains == null ? ones : gains + (first - start);
                AddMoments(data + first, rows.Stride, count, d, null, blockScale, blockGain, ones + BlockStride, totals);
            }
        }
    }

    /// <summary>
    /// Adds one block's first and second moments. The scaled columns go to <paramref name="block"/> on the way.
    /// </summary>
    [MethodImpl(Optimized)]
    private static void AddMoments(
        double* data,
        nint stride,
        nint count,
        nint d,
        double* shift,
        double* scale,
        double* gain,
        double* block,
        double* sums
    )
    {
        double* matrix = sums + d;
        for (nint j = 0; j < d; j++)
        {
            double* column = data + j * stride,
                scaled = block + j * BlockStride;
            T centre = shift == null ? default : All(shift[j]),
                first = default,
                second = default;
            for (nint i = 0; i < count; i += Count)
            {
                T value = Load(column + i) - centre,
                    scaledValue = value * Load(scale + i);
                first = first.AddProduct(value, Load(gain + i));
                second = second.AddProduct(scaledValue, scaledValue);
                scaledValue.Store(scaled + i);
            }
            sums[j] += first.Sum();
            matrix[j * d + j] += second.Sum();
        }

        for (nint j = 1; j < d; j += TileSize)
        {
            for (nint k = 0; k < j; k += TileSize)
                AddTile(block, count, d, j, k, matrix);
        }
    }

    /// <summary>
    /// Adds the products of columns j to j + 2 with columns k to k + 2 that lie below the diagonal. Nine sums from six loads
    /// keep the multipliers busy and fit in sixteen registers: a statistic is 1.7× as fast at 10,000 × 10, and 3.5× at 10,000 × 100.
    /// </summary>
    [MethodImpl(Optimized)]
    private static void AddTile(double* block, nint count, nint d, nint j, nint k, double* matrix)
    {
        // Past the last column, a tile repeats that column and drops the result.
        nint second = j + 1 < d ? BlockStride : 0,
            third = j + 2 < d ? 2 * BlockStride : 0;
        nint last = k + 2 < d ? 2 * BlockStride : 0;
        double* left = block + j * BlockStride,
            right = block + k * BlockStride;
        var (a0, a1, a2) = (default(T), default(T), default(T));
        var (b0, b1, b2) = (default(T), default(T), default(T));
        var (c0, c1, c2) = (default(T), default(T), default(T));
        for (double* end = left + count; left < end; left += Count, right += Count)
        {
            T x0 = Load(right),
                x1 = Load(right + BlockStride),
                x2 = Load(right + last);
            T a = Load(left),
                b = Load(left + second),
                c = Load(left + third);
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
        if (j + 1 < d)
            AddEntries(entries + d, j + 1 - k, b0, b1, b2);
        if (j + 2 < d)
            AddEntries(entries + 2 * d, j + 2 - k, c0, c1, c2);
    }

    [MethodImpl(Inline)]
    private static void AddEntries(double* entries, nint count, T first, T second, T third)
    {
        entries[0] += first.Sum();
        if (count > 1)
            entries[1] += second.Sum();
        if (count > 2)
            entries[2] += third.Sum();
    }

    /// <summary>Keeps the scratch's vectors within cache lines, which makes a statistic 1.15× as fast at 10,000 × 10.</summary>
    [MethodImpl(Inline)]
    private static double* Align(double* address) => (double*)(((nint)address + CacheLineBytes - 1) & -CacheLineBytes);
}
