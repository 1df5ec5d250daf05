namespace EmpiricalLikelihood.Numerics;

/// <summary>Arrays that are reused from call to call, or filled at once.</summary>
internal static class Buffers
{
    /// <summary>Grows a buffer that is too short, and returns it. Its contents are lost.</summary>
    public static T[] Reserve<T>(ref T[] buffer, int length) => buffer.Length < length ? buffer = new T[length] : buffer;

    /// <summary>An array that the caller will fill, and so need not be cleared first.</summary>
    public static T[] ToFill<T>(int length)
        where T : unmanaged =>
#if NET
        GC.AllocateUninitializedArray<T>(length);
#else
        new T[length];
#endif
}
