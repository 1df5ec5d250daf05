namespace EmpiricalLikelihood.Numerics;

/// <summary>A buffer that grows with the sample. While idle, a large one is reused only until the collector wants it.</summary>
internal sealed class ScratchBuffer
{
    /// <summary>Half a megabyte, which each thread can afford to hold for good.</summary>
    private const int KeptLength = 1 << 16;

    private readonly WeakReference<double[]> idle = new([]);
    private double[] small = [],
        large = [];

    /// <summary>The contents are lost. A small request never borrows the large buffer, which may be gone by the next call.</summary>
    public double[] Take(int length)
    {
        if (length <= KeptLength)
            return Buffers.Reserve(ref small, length);
        if (large.Length == 0 && idle.TryGetTarget(out var earlier))
            large = earlier;
        return large = large.Length < length ? Buffers.ToFill<double>(length) : large;
    }

    /// <summary>Returns true if a buffer is now held weakly, so that the caller should drop it too.</summary>
    public bool Release()
    {
        if (large.Length == 0)
            return false;
        idle.SetTarget(large);
        large = [];
        return true;
    }
}
