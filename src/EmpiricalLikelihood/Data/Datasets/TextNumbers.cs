using System.Globalization;
using System.Text.RegularExpressions;

namespace EmpiricalLikelihood.Data;

/// <summary>Numbers that were read as text.</summary>
internal static class TextNumbers
{
    private static readonly string[] UsualMissing = ["NA", "N/A", "NaN", "null", "."];

    /// <summary>A number as people type one, with any separators, a currency or a percent sign.</summary>
    private static readonly Regex TypedNumber = new(@"^\s*[-+−(]?\p{Sc}?[.,]?\d[\d.,'’\s]*([eE][-+]?\d+)?[%)\p{Sc}]?\s*$");

    /// <summary>The column as numbers if every cell is one or is missing, and otherwise as text with no spaces round it.</summary>
    public static Column Parse(object?[] values, IFormatProvider culture, string[] missing)
    {
        object?[] cells = Array.ConvertAll(values, value => value is not string text ? value
            : text.Trim() is var cell && cell != "" && !missing.Contains(cell) ? cell
            : null);
        var numbers = new double[cells.Length];
        for (int row = 0; row < cells.Length; row++)
        {
            double? number = cells[row] is string text ? Number(text, culture, missing.Length == 0) : Cell.Number(cells[row]);
            if ((number is null && cells[row] is not null) || Cell.MayBeRounded(cells[row]))
                return ColumnReader.Of(cells);
            numbers[row] = number ?? double.NaN;
        }

        return new NumberColumn(numbers);
    }

    /// <summary>If most of a column's different texts look like numbers, what to say of it, with a space before; otherwise empty.</summary>
    public static string Advice(Labels labels)
    {
        string[] texts = [.. Enumerable.Range(0, labels.Count).Select(labels.Value).OfType<string>()];
        if (2 * texts.Count(text => TypedNumber.IsMatch(text)) <= labels.Count)
            return "";

        int code = Array.FindIndex(texts, text => Number(text.Trim(), CultureInfo.InvariantCulture, false) is null);
        string found =
            code < 0
                ? " Its text looks like numbers."
                : Text.Of(
                    $" Most of its text looks like numbers, but {Text.Quote(texts[code])} at row {Array.IndexOf(labels.Codes, code)} (counted from 0) is not a plain one."
                );
        return $"{found} Call Parse, with the culture if there is a decimal comma, and with any unusual words for missing values. It reads no thousands separators, units or leading zeros.";
    }

    /// <summary>NaN if the cell is missing. Null if it is no number, or if a double would lose its last digits or its leading zeros.</summary>
    private static double? Number(string text, IFormatProvider culture, bool hasUsualMissing) =>
        hasUsualMissing && UsualMissing.Contains(text, StringComparer.OrdinalIgnoreCase) ? double.NaN
        : double.TryParse(text, NumberStyles.Float, culture, out double number)
        && Doubles.IsFinite(number)
        && !(text.TrimStart('-', '+') is ['0', >= '0' and <= '9', ..])
        && (Math.Abs(number) < Cell.LeastRounded || text.IndexOfAny(['e', 'E']) >= 0)
            ? number
        : null;
}
