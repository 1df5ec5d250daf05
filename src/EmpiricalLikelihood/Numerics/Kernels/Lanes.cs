using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EmpiricalLikelihood.Numerics;

/// <summary>Operators for any <see cref="ILanes{T}"/>.</summary>
internal static class Lanes
{
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>AggressiveOptimization, which netstandard2.0 cannot name: a kernel's first call is already vectorised.</summary>
    public const MethodImplOptions Optimized = (MethodImplOptions)512;

    /// <summary>A row of a column, with no check of its bounds.</summary>
    [MethodImpl(Inline)]
    public static ref double At(ReadOnlySpan<double> column, nint row) =>
        ref Unsafe.Add(ref MemoryMarshal.GetReference(column), row);

    extension<T>(T lanes)
        where T : struct, ILanes<T>
    {
        [MethodImpl(Inline)]
        public unsafe void Store(double* destination) => lanes.Write(ref *destination);

        [MethodImpl(Inline)]
        public void Store(Span<double> column, nint row) => lanes.Write(ref At(column, row));

        [MethodImpl(Inline)]
        public static T operator +(T left, T right) => left.Add(right);

        [MethodImpl(Inline)]
        public static T operator -(T left, T right) => left.Subtract(right);

        [MethodImpl(Inline)]
        public static T operator *(T left, T right) => left.Multiply(right);

        [MethodImpl(Inline)]
        public static T operator /(T left, T right) => left.Divide(right);
    }
}
