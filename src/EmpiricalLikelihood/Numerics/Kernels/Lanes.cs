using System.Runtime.CompilerServices;

namespace EmpiricalLikelihood.Numerics;

/// <summary>Operators for any <see cref="ILanes{T}"/>.</summary>
internal static class Lanes
{
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>AggressiveOptimization, which netstandard2.0 cannot name: a kernel's first call is already vectorised.</summary>
    public const MethodImplOptions Optimized = (MethodImplOptions)512;

    extension<T>(T)
        where T : struct, ILanes<T>
    {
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
