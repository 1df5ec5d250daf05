namespace EmpiricalLikelihood;

/// <summary>Facts about doubles, some of which netstandard2.0 lacks.</summary>
internal static class Doubles
{
    /// <summary>The gap between 1 and the next double.</summary>
    public const double Epsilon = 2.220446049250313e-16;

    public static bool IsFinite(double value) => Math.Abs(value) <= double.MaxValue;

    public static bool AreFinite(ReadOnlySpan<double> values)
    {
        double zero = 0;
        foreach (double value in values)
            zero += 0 * value;
        return zero == 0;
    }

    public static double Clamp(double value, double least, double greatest) => Math.Max(least, Math.Min(greatest, value));

    /// <summary>The power of two that brings a magnitude into [1, 2). Scaling by it loses nothing.</summary>
    public static double UnitScale(double magnitude)
    {
        long exponent = (BitConverter.DoubleToInt64Bits(magnitude) >> 52) & 0x7FF;
        return BitConverter.Int64BitsToDouble(Math.Max(1, 2046 - exponent) << 52);
    }
}
