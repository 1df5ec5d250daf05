namespace EmpiricalLikelihood.Numerics;

/// <summary>Arrays that are about to be overwritten, and so need no clearing.</summary>
internal static class Buffers
{
    /// <summary>Grows a buffer that is too short. Its contents are lost.</summary>
    public static void Reserve(ref double[] buffer, int length)
    {
        if (buffer.Length < length)
            buffer = Allocate(length);
    }

    /// <summary>An array whose contents the caller must set.</summary>
    public static double[] Allocate(int length) =>
#if NET
        GC.AllocateUninitializedArray<double>(length);
#else
        new double[length];
#endif
}
