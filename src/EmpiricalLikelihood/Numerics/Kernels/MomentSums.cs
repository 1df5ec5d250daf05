using System.Diagnostics;

namespace EmpiricalLikelihood.Numerics;

/// <summary>The sums of one pass over some rows. Reusable; not thread-safe.</summary>
/// <remarks>
/// A large table is cut into parts that depend on its shape alone, and their sums are added in order. So the threads
/// that share the parts do not change a bit.
/// </remarks>
internal sealed unsafe class MomentSums : ParallelJob, IDisposable
{
    /// <summary>A part of this many values takes about as long as waking a thread.</summary>
    private const int PartValues = 1 << 17;

    /// <summary>Enough to keep a large machine busy. Each further part has its own sums to clear and add.</summary>
    private const int MaxParts = 32;

    /// <summary>With this many rows a column, a part's sums take about a quarter of the memory of its rows.</summary>
    private const int LeastRowsPerColumn = 4;

    [ThreadStatic]
    private static double[]? threadScratch;

    /// <summary>For each part: the first moments, the second, the sum of logarithms and the least tilt.</summary>
    private double[] sums = [];
    private int dimension,
        sumsPerPart,
        partRows;

    // The pass under way, for the threads that help. The caller keeps the spans pinned until they have finished.
    private WeightedRows? sharedRows;
    private double* shiftOrScale,
        multiplierOrGain;
    private bool isNewtonPass;

    /// <summary>One thread's sums, on one thread until <see cref="Threads"/> is set. Dispose of them to hand them back.</summary>
    public static MomentSums Rent() => ThreadLocalPool<MomentSums>.Rent();

    public void Dispose()
    {
        Threads = 1;
        ThreadLocalPool<MomentSums>.Return(this);
    }

    /// <summary>The most threads that a pass may use.</summary>
    public int Threads { get; set; } = 1;

    /// <summary>The first moments: a gradient.</summary>
    public Span<double> First => sums.AsSpan(0, dimension);

    /// <summary>The second moments, in the lower triangle of a row-major matrix: a Hessian.</summary>
    public Span<double> Second => sums.AsSpan(dimension, dimension * dimension);

    /// <inheritdoc cref="Kernels.NewtonPass"/>
    public (double Logs, double Least) NewtonPass(WeightedRows rows, ReadOnlySpan<double> shift, ReadOnlySpan<double> multiplier)
    {
        Invariants.Holds(shift, rows.Dimension);
        Invariants.Holds(multiplier, rows.Dimension);
        int parts = Prepare(rows);
        if (parts == 1)
            return Kernels.Widest.NewtonPass(rows, 0, rows.Count, shift, multiplier, Scratch(), sums);

        isNewtonPass = true;
        RunParts(rows, parts, shift, multiplier);
        return (sums[sumsPerPart - 2], sums[sumsPerPart - 1]);
    }

    /// <inheritdoc cref="Kernels.Accumulate"/>
    public void Accumulate(WeightedRows rows, ReadOnlySpan<double> scale, ReadOnlySpan<double> gain)
    {
        Invariants.HoldsOrIsEmpty(scale, rows.Stride);
        Invariants.HoldsOrIsEmpty(gain, rows.Stride);
        isNewtonPass = false;
        RunParts(rows, Prepare(rows), scale, gain);
    }

    /// <summary>The same for as many rows as have factors, from the first given.</summary>
    public void Accumulate(WeightedRows rows, int first, ReadOnlySpan<double> scale, ReadOnlySpan<double> gain)
    {
        Clear(rows.Dimension, 1);
        Kernels.Widest.Accumulate(rows, first, Math.Min(rows.Count, first + scale.Length), scale, gain, Scratch(), sums);
    }

    /// <summary>The weighted sums of the rows and of their products: a Newton pass at a multiplier of zero.</summary>
    public void Accumulate(WeightedRows rows)
    {
        Span<double> zero = stackalloc double[rows.Dimension];
        if (rows.Weights is null)
            Accumulate(rows, default, default);
        else
            NewtonPass(rows, zero, zero);
    }

    protected override void DoPart(int part)
    {
        WeightedRows rows = sharedRows!;
        Span<double> own = sums.AsSpan(part * sumsPerPart, sumsPerPart);
        int start = part * partRows,
            end = Math.Min(rows.Count, start + partRows);
        if (isNewtonPass)
        {
            ReadOnlySpan<double> shift = new(shiftOrScale, dimension),
                multiplier = new(multiplierOrGain, dimension);
            (own[^2], own[^1]) = Kernels.Widest.NewtonPass(rows, start, end, shift, multiplier, Scratch(), own);
            return;
        }
        var (offset, length) = shiftOrScale == null ? (0, 0) : (start, rows.Stride - start);
        ReadOnlySpan<double> scale = new(shiftOrScale + offset, length),
            gain = new(multiplierOrGain + offset, length);
        Kernels.Widest.Accumulate(rows, start, end, scale, gain, Scratch(), own);
    }

    private Span<double> Scratch()
    {
        int length = Kernels.ScratchLength(dimension);
        return threadScratch is { } scratch && scratch.Length >= length ? scratch : threadScratch = new double[length];
    }

    /// <summary>Cuts the rows into parts of whole blocks, clears their sums, and returns their number.</summary>
    private int Prepare(WeightedRows rows)
    {
        int d = rows.Dimension,
            parts = 1;
        partRows = rows.Count;
        long values = (long)rows.Count * (d + 1);
        if (values >= 2 * PartValues)
        {
            parts = (int)Math.Max(1, Math.Min(Math.Min(MaxParts, values / PartValues), rows.Count / (LeastRowsPerColumn * d)));
            partRows = (rows.Count / parts / Kernels.MaxBlockRows + 1) * Kernels.MaxBlockRows;
            parts = (rows.Count - 1) / partRows + 1;
        }
        Debug.Assert((long)parts * partRows >= rows.Count, "The parts must cover the rows.");
        Clear(d, parts);
        return parts;
    }

    private void Clear(int d, int parts)
    {
        (dimension, sumsPerPart) = (d, d + d * d + 2);
        Buffers.Reserve(ref sums, parts * sumsPerPart).AsSpan(0, parts * sumsPerPart).Clear();
    }

    private void RunParts(WeightedRows rows, int parts, ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        fixed (double* firstPinned = first)
        fixed (double* secondPinned = second)
        {
            sharedRows = rows;
            shiftOrScale = firstPinned;
            multiplierOrGain = secondPinned;
            Run(parts, Threads);
            sharedRows = null;
        }
        for (int part = 1; part < parts; part++)
        {
            Vectors.AddScaled(sums.AsSpan(part * sumsPerPart, sumsPerPart - 1), 1, sums);
            sums[sumsPerPart - 1] = Math.Min(sums[sumsPerPart - 1], sums[part * sumsPerPart + sumsPerPart - 1]);
        }
    }
}
