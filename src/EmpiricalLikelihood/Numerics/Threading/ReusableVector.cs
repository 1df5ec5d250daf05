namespace EmpiricalLikelihood.Numerics;

/// <summary>A vector or row-major matrix that a workspace keeps between calls. Its size is the dimension, not the sample size.</summary>
internal sealed class ReusableVector
{
    private double[] storage = [];

    public int Length { get; private set; }

    public Span<double> Span => storage.AsSpan(0, Length);

    public ref double this[int index] => ref storage[index];

    public static implicit operator Span<double>(ReusableVector vector) => vector.Span;

    public static implicit operator ReadOnlySpan<double>(ReusableVector vector) => vector.Span;

    /// <summary>Becomes so many zeros.</summary>
    public Span<double> Reset(int length)
    {
        Buffers.Reserve(ref storage, Length = length);
        Span.Clear();
        return Span;
    }

    public void Set(ReadOnlySpan<double> values) => values.CopyTo(Reset(values.Length));

    public Span<double> Row(int index, int width) => storage.AsSpan(index * width, width);
}
