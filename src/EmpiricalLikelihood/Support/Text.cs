using System.Globalization;

namespace EmpiricalLikelihood;

/// <summary>Numbers as a statistician reads them, the same in every culture.</summary>
internal static class Text
{
    /// <summary>What a reader takes in at a glance.</summary>
    public const int UsualDigits = 4;

    /// <summary>The tails of the reference distributions underflow below this.</summary>
    public const double LeastPValue = 1e-300;

    /// <summary>Stands for the numbers of a table's row whose search failed.</summary>
    public const string NotFound = "not found";

    /// <summary>These tell any two doubles apart.</summary>
    private const int AllDigits = 17;

    /// <summary>From here on, an exponent is easier to read than every digit down to the units.</summary>
    private const double LeastWithExponent = 1e12;

    /// <summary>Below this too.</summary>
    private const double LeastWithoutExponent = 1e-4;

    /// <summary>More than these would bury an interval's larger end in digits that say nothing.</summary>
    private const int MaxExtraDecimals = 2;

    /// <summary>A longer name would bury the rest of a message.</summary>
    private const int MaxQuoted = 100;

    /// <summary>Enough items to find the part of the data that is meant.</summary>
    private const int MaxListed = 8;

    public static string Of(FormattableString text) => FormattableString.Invariant(text);

    /// <summary>A number to so many significant digits, or to its units if those are more.</summary>
    public static string Number(double value, int digits = UsualDigits)
    {
        if (double.IsInfinity(value))
            return value > 0 ? "Inf" : "-Inf";
        if (value == 0)
            return "0";
        if (Math.Abs(value) < LeastWithExponent)
            digits = Math.Max(digits, (int)Math.Log10(Math.Abs(value)) + 1);
        return value.ToString(Of($"G{digits}"), CultureInfo.InvariantCulture).Replace('E', 'e');
    }

    public static string Vector(IEnumerable<double> values, int digits = UsualDigits) =>
        Tuple([.. values.Select(value => Number(value, digits))]);

    /// <summary>
    /// A number that is read beside some finite marks, such as an interval's ends. All get the same decimals: down to the fourth
    /// digit of the marks' span, or a little further if that gives the smallest two digits. One that is smaller still keeps its own two.
    /// </summary>
    public static string Aligned(double value, double[] marks)
    {
        double width = marks.Max() - marks.Min(),
            largest = marks.Max(Math.Abs);
        if (!Doubles.IsFinite(value) || width == 0 || double.IsInfinity(width))
            return Number(value);

        int decimals = UsualDigits - 1 - Order(width),
            wanted = marks.Where(mark => mark != 0).Max(mark => 1 - Order(mark));
        decimals = wanted <= decimals + MaxExtraDecimals ? Math.Max(decimals, wanted) : decimals;
        int digits = value == 0 ? UsualDigits : Order(value) + 1 + decimals;
        if (digits < 2)
            return Number(value, 2);
        return largest is >= LeastWithoutExponent and < LeastWithExponent && Order(largest) + decimals < AllDigits
            ? value.ToString(Of($"F{Math.Max(0, decimals)}"), CultureInfo.InvariantCulture)
            : Number(value, Math.Min(AllDigits, Math.Max(UsualDigits, digits)));
    }

    /// <summary>A linear combination of named terms, such as "a - 2 b".</summary>
    public static string Combination(double[] coefficients, IReadOnlyList<string> names)
    {
        string text = "";
        for (int j = 0; j < coefficients.Length; j++)
        {
            double size = Math.Abs(coefficients[j]);
            if (size == 0)
                continue;
            if (text.Length > 0)
                text += coefficients[j] > 0 ? " + " : " - ";
            else
                text += coefficients[j] > 0 ? "" : "-";
            bool needsBrackets =
                (coefficients[j] != 1 && names[j].Contains(' ')) || (size != 1 && !char.IsLetter(names[j].FirstOrDefault()));
            string name = needsBrackets ? $"({names[j]})" : names[j];
            text += size == 1 ? name : $"{Number(size)} {name}";
        }
        return text;
    }

    /// <summary>The first few of some items.</summary>
    public static string List<T>(IReadOnlyList<T> items) =>
        string.Join(", ", items.Take(MaxListed)) + (items.Count > MaxListed ? " and more" : "");

    public static string Count(int count, string noun) => Of($"{count} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>A caller's name or label, for a message.</summary>
    public static string Quote(string text) =>
        $"\"{Printable(text.Length > MaxQuoted ? $"{text.Substring(0, MaxQuoted)}…" : text)}\"";

    /// <summary>A caller's text, with escapes for whatever would break a line, move the cursor or turn the writing round.</summary>
    public static string Printable(string text) => string.Concat(text.Select(Escape));

    public static string Indexed(string name, int index, int count) => count == 1 ? name : Of($"{name}[{index}]");

    /// <summary>A level, with enough digits to show two of what it lacks of 100%.</summary>
    public static string Percent(double share) =>
        Number(100 * share, Math.Min(AllDigits, Math.Max(UsualDigits, 1 - Order(1 - share)))) + "%";

    /// <summary>One item as it is, and several in brackets.</summary>
    public static string Tuple(IReadOnlyList<string> items) => items.Count == 1 ? items[0] : $"({string.Join(", ", items)})";

    /// <summary>A result's first line, followed by its remarks.</summary>
    public static string WithRemarks(string text, IEnumerable<string> remarks) =>
        text + string.Concat(remarks.Select(remark => $"{Environment.NewLine}  Note: {Printable(remark)}"));

    /// <summary>Lines of cells, the first column aligned left and the others right. A line may be shorter than the first.</summary>
    public static string Table(IReadOnlyList<string[]> lines)
    {
        lines = [.. lines.Select(line => Array.ConvertAll(line, Printable))];
        int[] widths = [.. lines[0].Select((_, column) => lines.Max(line => line.ElementAtOrDefault(column)?.Length ?? 0))];
        string Pad(string cell, int column) => column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column]);
        return string.Join(Environment.NewLine, lines.Select(line => string.Join("  ", line.Select(Pad))));
    }

    private static string Escape(char c) =>
        c switch
        {
            '\n' => "\\n",
            '\r' => "\\r",
            '\t' => "\\t",
            < ' ' or (>= '\u007f' and <= '\u009f') or (>= '\u2028' and <= '\u202e') or (>= '\u2066' and <= '\u2069') => Of(
                $"\\u{(int)c:x4}"
            ),
            _ => c.ToString(),
        };

    /// <summary>The power of ten of a number's first digit.</summary>
    private static int Order(double value) => (int)Math.Floor(Math.Log10(Math.Abs(value)));
}
