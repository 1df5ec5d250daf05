using System.Globalization;

namespace EmpiricalLikelihood;

/// <summary>Numbers as a statistician reads them, the same in every culture.</summary>
internal static class Text
{
    /// <summary>What a reader takes in at a glance.</summary>
    private const int UsualDigits = 4;

    /// <summary>These tell any two doubles apart.</summary>
    private const int AllDigits = 17;

    /// <summary>From here on, an exponent is easier to read than every digit down to the units.</summary>
    private const double LeastWithExponent = 1e12;

    /// <summary>More orders of magnitude than this between a value and a width mean a width of zero, or as good as zero.</summary>
    private const int MaxOrders = 400;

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

    public static string Vector(IEnumerable<double> values, int digits = UsualDigits)
    {
        string[] numbers = [.. values.Select(value => Number(value, digits))];
        return numbers.Length == 1 ? numbers[0] : $"({string.Join(", ", numbers)})";
    }

    /// <summary>The digits of a value that reach as far right as the fourth digit of a width.</summary>
    public static int DigitsFor(double value, double width)
    {
        double extra = Math.Floor(Math.Log10(Math.Abs(value))) - Math.Floor(Math.Log10(width));
        return extra is > 0 and < MaxOrders ? (int)Math.Min(AllDigits, UsualDigits + extra) : UsualDigits;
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
            string name = coefficients[j] != 1 && names[j].Contains(' ') ? $"({names[j]})" : names[j];
            text += size == 1 ? name : $"{Number(size)} {name}";
        }
        return text;
    }

    public static string Count(int count, string noun) => Of($"{count} {noun}{(count == 1 ? "" : "s")}");

    public static string Indexed(string name, int index, int count) => count == 1 ? name : Of($"{name}[{index}]");

    public static string Percent(double share) => Number(100 * share, 12) + "%";

    /// <summary>A result's first line, followed by its remarks.</summary>
    public static string WithRemarks(string text, IEnumerable<string> remarks) =>
        text + string.Concat(remarks.Select(remark => $"{Environment.NewLine}  Note: {remark}"));

    /// <summary>Lines of cells, the first column aligned left and the others right.</summary>
    public static string Table(IReadOnlyList<string[]> lines)
    {
        int[] widths = [.. lines[0].Select((_, column) => lines.Max(line => line[column].Length))];
        return string.Join(
            Environment.NewLine,
            lines.Select(line =>
                string.Join(
                    "  ",
                    line.Select((cell, column) => column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column]))
                )
            )
        );
    }
}
