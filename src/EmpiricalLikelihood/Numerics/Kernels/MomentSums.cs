namespace EmpiricalLikelihood.Numerics;

/// <summary>The sums of one pass over a cloud. Reusable; not thread-safe.</summary>
/// <remarks>
/// A large cloud is cut into parts that depend on its shape alone, and their sums are added in order. So the threads
/// that share the parts do not change a bit.
/// </remarks>
internal sealed unsafe class MomentSums : ParallelJob, IDisposable
{
    /// <summary>A part of this many values takes about as long as waking a thread.</summary>
    private const int PartValues = 1 << 17;

    private const int MaxParts = 32;

    [ThreadStatic]
    private static double[]? threadScratch;

    private double[] sums = [];
    private int dimension,
        size,
        partRows;

    // The pass under way, for the threads that help. The caller keeps the spans pinned until they have finished.
    private WeightedRows? cloud;
    private double* left,
        right;
    private bool isSweep,
        withSecond;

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

    /// <inheritdoc cref="Kernels.Sweep"/>
    /// <remarks>Without the Hessian, <see cref="Second"/> stays as it was.</remarks>
    public (double SumOfLogs, double Least) Sweep(
        WeightedRows rows,
        ReadOnlySpan<double> shift,
        ReadOnlySpan<double> multiplier,
        bool hessian = true
    )
    {
        int parts = Prepare(rows, hessian);
        if (parts == 1)
            return Kernels.Best.Sweep(rows, 0, rows.Count, shift, multiplier, hessian, Scratch(), sums);

        isSweep = true;
        Share(rows, parts, shift, multiplier);
        return (sums[size - 2], sums[size - 1]);
    }

    /// <inheritdoc cref="Kernels.Accumulate"/>
    public void Accumulate(WeightedRows rows, ReadOnlySpan<double> scale, ReadOnlySpan<double> gain)
    {
        isSweep = false;
        Share(rows, Prepare(rows, true), scale, gain);
    }

    /// <summary>The weighted sums of the rows and of their products: a Newton pass at a multiplier of zero.</summary>
    public void Accumulate(WeightedRows rows)
    {
        Span<double> zero = stackalloc double[rows.Dimension];
        if (rows.Weights is null)
            Accumulate(rows, default, default);
        else
            Sweep(rows, zero, zero);
    }

    protected override void DoPart(int part)
    {
        Span<double> own = sums.AsSpan(part * size, size);
        int start = part * partRows,
            end = Math.Min(cloud!.Count, start + partRows),
            length = left == null ? 0 : cloud.Stride;
        if (isSweep)
        {
            (own[size - 2], own[size - 1]) = Kernels.Best.Sweep(
                cloud,
                start,
                end,
                new(left, dimension),
                new(right, dimension),
                withSecond,
                Scratch(),
                own
            );
        }
        else
        {
            Kernels.Best.Accumulate(cloud, start, end, new(left, length), new(right, length), Scratch(), own);
        }
    }

    private Span<double> Scratch()
    {
        int length = Kernels.ScratchLength(dimension);
        return threadScratch is { } scratch && scratch.Length >= length ? scratch : threadScratch = new double[length];
    }

    /// <summary>Cuts the rows into parts, whose sums take far less memory than the rows, and clears those sums.</summary>
    private int Prepare(WeightedRows rows, bool second)
    {
        int d = dimension = rows.Dimension,
            parts = 1;
        (size, partRows) = (d + d * d + 2, rows.Count);
        if ((long)rows.Count * (d + 1) >= 2 * PartValues)
        {
            parts = (int)Math.Max(1, Math.Min(Math.Min(MaxParts, (long)rows.Count * (d + 1) / PartValues), rows.Count / (4 * d)));
            partRows = (rows.Count / parts / Kernels.MaxBlockRows + 1) * Kernels.MaxBlockRows;
            parts = (rows.Count - 1) / partRows + 1;
        }
        Buffers.Reserve(ref sums, parts * size);
        sums.AsSpan(0, (withSecond = second) ? size : d).Clear();
        if (parts > 1)
            sums.AsSpan(size, (parts - 1) * size).Clear();
        return parts;
    }

    private void Share(WeightedRows rows, int parts, ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        fixed (
            double* a = first,
                b = second
        )
        {
            cloud = rows;
            left = a;
            right = b;
            Run(parts, Threads);
            cloud = null;
        }
        for (int part = 1; part < parts; part++)
        {
            Vectors.AddScaled(sums.AsSpan(part * size, size - 1), 1, sums);
            sums[size - 1] = Math.Min(sums[size - 1], sums[part * size + size - 1]);
        }
    }
}
