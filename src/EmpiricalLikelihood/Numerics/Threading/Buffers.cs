namespace EmpiricalLikelihood.Numerics;

/// <summary>Arrays that are reused from call to call, or filled at once.</summary>
internal static class Buffers
{
    /// <summary>Grows a buffer that is too short. Its contents are lost.</summary>
    public static void Reserve(ref double[] buffer, int length)
    {
        if (buffer.Length < length)
            buffer = new double[length];
    }

    /// <summary>An array that the caller will fill, and so need not be cleared first.</summary>
    public static T[] ToFill<T>(int length)
        where T : unmanaged =>
#if NET
        GC.AllocateUninitializedArray<T>(length);
#else
        new T[length];
#endif
}
