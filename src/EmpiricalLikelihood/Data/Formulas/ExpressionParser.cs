using System.Globalization;
using System.Text;

namespace EmpiricalLikelihood.Data;

/// <summary>
/// Reads the arithmetic inside a function's brackets, with R's precedence. Each method returns the text of what it read.
/// <code>
/// sum     = product { ("+" | "-") product }
/// product = signed { ("*" | "/") signed }
/// signed  = ("+" | "-") signed | operand [ "^" signed ]
/// operand = function "(" sum ")" | "(" sum ")" | number | column
/// </code>
/// </summary>
/// <param name="scanner">The formula.</param>
/// <param name="column">Reads the name of a column that exists.</param>
internal sealed class ExpressionParser(FormulaScanner scanner, Func<string> column)
{
    /// <summary>Each is a pass over the rows, and there is one for each column that a model can have.</summary>
    private const int MaxSteps = Guard.MaxDimension;

    private readonly List<Step> steps = [];
    private int operations;

    /// <summary>A column, or a function of some. With <paramref name="isEnclosed"/>, any arithmetic.</summary>
    public Variable Read(Role role, bool isEnclosed = false)
    {
        int first = steps.Count;
        string text = isEnclosed ? Sum() : Call() ?? Column();
        return steps.Count == first + 1 && steps[first].Operation is null
            ? new(text, role)
            : new(text, role, new(text, [.. steps.Skip(first)]));
    }

    private string Sum()
    {
        var text = new StringBuilder(Product());
        while (scanner.Take('+') is var plus && (plus || scanner.Take('-')))
            text.Append(plus ? Add("+", $" + {Product()}", 2, (a, b) => a + b) : Add("-", $" - {Product()}", 2, (a, b) => a - b));

        return text.ToString();
    }

    private string Product()
    {
        var text = new StringBuilder(Signed());
        while (scanner.Take('*') is var isTimes && (isTimes || scanner.Take('/')))
            text.Append(isTimes ? Add("*", $" * {Signed()}", 2, (a, b) => a * b) : Add("/", $"/{Signed()}", 2, (a, b) => a / b));
        return text.ToString();
    }

    private string Signed() =>
        scanner.Nested(() =>
            scanner.Take('-') ? Add("-", $"-{Signed()}", 1, (_, x) => -x)
            : scanner.Take('+') ? $"+{Signed()}"
            : Operand() + (scanner.Take('^') ? Add("^", $"^{Signed()}", 2, Math.Pow) : "")
        );

    private string Operand()
    {
        if (scanner.TakeNumber() is not { } text)
            return scanner.Take('(') ? Enclosed() : Call() ?? Column();

        if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number))
            number = double.NaN;
        return Add(text, Text.Number(number, 15), 0, (_, _) => number);
    }

    private string? Call() =>
        Expression.Functions.FirstOrDefault(known => scanner.TakeCall(known.Key)) is { Key: { } name, Value: var function }
            ? Add(name, name + Enclosed(), 1, (_, x) => function(x))
            : null;

    private string Enclosed()
    {
        string text = Sum();
        scanner.Expect(')');
        return $"({text})";
    }

    private string Column()
    {
        string name = column();
        steps.Add(new(name, 0, null));
        return name;
    }

    private string Add(string symbol, string text, int operands, Func<double, double, double> operation)
    {
        steps.Add(new(symbol, operands, operation));
        return ++operations <= MaxSteps
            ? text
            : throw Formula.Refusal($"has more than {MaxSteps} operations by position {scanner.Position} (counted from 0).");
    }
}
