namespace EmpiricalLikelihood.Numerics;

/// <summary>A buffer that grows with the sample. While idle, a large one is reused only until the collector wants it.</summary>
internal sealed class ScratchBuffer
{
    /// <summary>Half a megabyte, which each thread can afford to hold for good.</summary>
    private const int KeptLength = 1 << 16;

    private readonly WeakReference<double[]> idle = new([]);
    private double[] buffer = [];

    public double[] Take(int length)
    {
        if (buffer.Length < length && idle.TryGetTarget(out var large))
            buffer = large;
        Buffers.Reserve(ref buffer, length);
        return buffer;
    }

    /// <summary>Returns true if the buffer is now held weakly, so that the caller should drop it too.</summary>
    public bool Release()
    {
        if (buffer.Length <= KeptLength)
            return false;
        idle.SetTarget(buffer);
        buffer = [];
        return true;
    }
}
