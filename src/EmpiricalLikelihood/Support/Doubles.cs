using System.Runtime.CompilerServices;

namespace EmpiricalLikelihood;

/// <summary>Facts about doubles, some of which netstandard2.0 lacks.</summary>
internal static class Doubles
{
    /// <summary>The gap between 1 and the next double.</summary>
    public const double Epsilon = 2.220446049250313e-16;

    /// <summary>A sum of squares above this has lost no term that matters to underflow, and its reciprocal is finite.</summary>
    private const double LeastSafeSquare = 1e-280;

    private const double GreatestSafeSquare = 1e280;

    private const int FractionBits = 52;
    private const int ExponentMask = 0x7FF;
    private const int ExponentBias = 1023;

    /// <summary>Whether a sum of squares is positive and well within the range of a double.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsSafeSquare(double square) => square is > LeastSafeSquare and < GreatestSafeSquare;

    public static bool IsFinite(double value) => Math.Abs(value) <= double.MaxValue;

    public static bool AreFinite(ReadOnlySpan<double> values)
    {
        double zero = 0;
        foreach (double value in values)
            zero += 0 * value;
        return zero == 0;
    }

    public static double Clamp(double value, double least, double greatest) => Math.Max(least, Math.Min(greatest, value));

    /// <summary>eˣ − 1 without cancellation. Math.NET's loses half its digits near −0.05, and .NET's loses all of them near 0.</summary>
    public static double Expm1(double x) => Math.Tanh(x / 2) * (Math.Exp(x) + 1);

    /// <summary>The power of two that brings a magnitude into [1, 2). Scaling by it loses nothing.</summary>
    public static double UnitScale(double magnitude)
    {
        long exponent = (BitConverter.DoubleToInt64Bits(magnitude) >> FractionBits) & ExponentMask;
        return BitConverter.Int64BitsToDouble(Math.Max(1, 2 * ExponentBias - exponent) << FractionBits);
    }

    /// <summary>A double's place among all of them in order, with zero at 0.</summary>
    public static long Rank(double value) => (value < 0 ? -1 : 1) * BitConverter.DoubleToInt64Bits(Math.Abs(value));

    public static double AtRank(long rank) => (rank < 0 ? -1 : 1) * BitConverter.Int64BitsToDouble(Math.Abs(rank));
}
