using MathNet.Numerics;

namespace EmpiricalLikelihood.Data;

/// <summary>Arithmetic on columns. Two are the same if their texts are.</summary>
/// <param name="Text">As R prints it.</param>
/// <param name="Steps">The operations, each after those that give its operands.</param>
internal sealed record Expression(string Text, Step[] Steps)
{
    public static Dictionary<string, Func<double, double>> Functions { get; } =
        new()
        {
            ["log"] = Math.Log,
            ["log1p"] = SpecialFunctions.Log1p,
            ["log2"] = x => Math.Log(x, 2),
            ["log10"] = Math.Log10,
            ["sqrt"] = Math.Sqrt,
            ["exp"] = Math.Exp,
            ["I"] = x => x,
        };

    public bool Equals(Expression? other) => Text == other?.Text;

    public override int GetHashCode() => Text.GetHashCode();

    /// <param name="rows">How many values to give.</param>
    /// <param name="column">Gives a column's numbers.</param>
    /// <param name="refuse">Makes the error for a row at which some step is not finite, from that step in words.</param>
    public double[] Evaluate(int rows, Func<string, double[]> column, Func<int, string, Exception> refuse)
    {
        var stack = new Stack<double[]>();
        foreach (Step step in Steps)
        {
            double[]? right = step.Operands > 0 ? stack.Pop() : null,
                left = step.Operands > 1 ? stack.Pop() : null;
            double[] values = step.Operation is null ? column(step.Symbol) : new double[rows];
            for (int row = 0; step.Operation is not null && row < rows; row++)
            {
                var (first, second) = (left?[row] ?? 0, right?[row] ?? 0);
                if (Doubles.IsFinite(values[row] = step.Operation(first, second)))
                    continue;
                FormattableString words = $"{first} {step.Symbol} {second}";
                throw refuse(row, FormattableString.Invariant(left is null ? $"{step.Symbol}({second})" : words));
            }

            stack.Push(values);
        }

        return stack.Pop();
    }
}

/// <summary>A column, a number, a function or an operator.</summary>
/// <param name="Symbol">Its name.</param>
/// <param name="Operands">How many values it takes. A single one is the operation's second argument.</param>
/// <param name="Operation">Null for a column.</param>
internal sealed record Step(string Symbol, int Operands, Func<double, double, double>? Operation);
