namespace EmpiricalLikelihood.Numerics;

/// <summary>Arrays that are reused from call to call.</summary>
internal static class Buffers
{
    /// <summary>Grows a buffer that is too short. Its contents are lost.</summary>
    public static void Reserve(ref double[] buffer, int length)
    {
        if (buffer.Length < length)
            buffer = new double[length];
    }
}
