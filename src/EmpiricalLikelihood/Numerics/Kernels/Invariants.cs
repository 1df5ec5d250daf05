using System.Diagnostics;

namespace EmpiricalLikelihood.Numerics;

/// <summary>What the pointer kernels take on trust. Debug builds check it, and Release builds drop the calls.</summary>
/// <remarks>No check reads more than a few values a column, so a Debug build stays fit for real work.</remarks>
internal static class Invariants
{
    /// <summary>A kernel's loop has no scalar tail, so it runs over whole vectors.</summary>
    [Conditional("DEBUG")]
    public static void Padded(int length) => Debug.Assert(length % Kernels.Padding == 0, "A length is not padded.");

    /// <summary>A span has every value that will be read or written through its pointer.</summary>
    [Conditional("DEBUG")]
    public static void Holds(ReadOnlySpan<double> span, long length) =>
        Debug.Assert(length >= 0 && span.Length >= length, "A span is too short.");

    /// <summary>The same, for factors that may be left empty to mean ones.</summary>
    [Conditional("DEBUG")]
    public static void HoldsOrIsEmpty(ReadOnlySpan<double> span, int length) => Holds(span, span.IsEmpty ? 0 : length);

    /// <summary>The length is padded, and each span holds it.</summary>
    [Conditional("DEBUG")]
    public static void Columns(int length, ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        Padded(length);
        Holds(first, length);
        Holds(second, length);
    }

    /// <summary>A blocked pass over rows [start, end) stays within the rows and the scratch, and adds only zeros beyond the end.</summary>
    [Conditional("DEBUG")]
    public static void Pass(WeightedRows rows, int start, int end, ReadOnlySpan<double> scratch)
    {
        Debug.Assert(0 <= start && start <= end && end <= rows.Count, "The range is not within the rows.");
        Padded(start);
        Padded(end == rows.Count ? rows.Stride : end);
        Holds(scratch, Kernels.ScratchLength(rows.Dimension));
        for (int j = 0; j < rows.Dimension; j++)
            ZeroPadding(rows[j], rows.Count);
        if (rows.Weights is not null)
            ZeroPadding(rows.Weights, rows.Count);
    }

    /// <summary>NaN passes: an infinite factor leaves it in the padding, and the caller finds that from the rows themselves.</summary>
    [Conditional("DEBUG")]
    public static void ZeroPadding(ReadOnlySpan<double> column, int count)
    {
        Holds(column, Kernels.Pad(count));
        for (int i = count; i < Kernels.Pad(count); i++)
            Debug.Assert(column[i] == 0 || double.IsNaN(column[i]), "The padding is not zero.");
    }
}
