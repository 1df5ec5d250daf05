using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using static System.Globalization.CultureInfo;

namespace EmpiricalLikelihood.Data;

/// <summary>What one boxed value of a caller's stands for.</summary>
internal static class Cell
{
    /// <summary>2⁵³. From here on, different whole numbers can be the same double.</summary>
    public const double LeastRounded = 9007199254740992;

    /// <summary>2²⁴, which is the same in single precision.</summary>
    public const double LeastRoundedSingle = 16777216;

    private const string Option = "Microsoft.FSharp.Core.FSharpOption`1",
        ValueOption = "Microsoft.FSharp.Core.FSharpValueOption`1";

    private static bool keptOptions;

    /// <summary>The value without any F# option round it; null if it is missing. F#'s None is null already.</summary>
    public static object? Unwrap(object? value) =>
        value switch
        {
            null or DBNull => null,
            IConvertible and not (double or float) => value,
            _ when Number(value) is { } number => double.IsNaN(number) ? null : value,
            _ when value.GetType().IsGenericType => UnwrapOption(value),
            _ => value,
        };

    /// <summary>Null if it is no number. Types that netstandard2.0 does not know are read from their text.</summary>
    public static double? Number(object? value) =>
        value switch
        {
            double number => number,
            float or decimal or int or long or short or sbyte or uint or ulong or ushort or byte => Convert.ToDouble(value, null),
            nint number => number,
            nuint number => number,
            BigInteger number => (double)number,
            IFormattable number when IsNewNumber(value.GetType()) => double.Parse(
                number.ToString("E16", InvariantCulture),
                InvariantCulture
            ),
            _ => null,
        };

    /// <summary>Whether it is a whole number so large, such as an identifier, that its double may be another's too.</summary>
    public static bool MayBeRounded(object? value) => value is not double && Math.Abs(Number(value) ?? 0) >= LeastRounded;

    private static bool IsNewNumber(Type type) =>
        type.FullName is "System.Half" or "System.Int128" or "System.UInt128" or "System.Runtime.InteropServices.NFloat";

    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = "KeepOptions names the properties that are read.")]
    private static object? UnwrapOption(object value)
    {
        Type type = value.GetType();
        if (type.GetGenericTypeDefinition().FullName is not (Option or ValueOption))
            return value;
        keptOptions = keptOptions || KeepOptions();
        return type.IsValueType && type.GetProperty("IsNone")!.GetValue(value) is true
            ? null
            : Unwrap(type.GetProperty("Value")!.GetValue(value));
    }

    /// <summary>A trimmer keeps the members that constant names lead it to. The library has no reference to F#'s own.</summary>
    private static bool KeepOptions()
    {
        _ = Type.GetType(Option + ", FSharp.Core")?.GetProperty("Value");
        _ = Type.GetType(ValueOption + ", FSharp.Core")?.GetProperty("Value");
        _ = Type.GetType(ValueOption + ", FSharp.Core")?.GetProperty("IsNone");
        return true;
    }
}
