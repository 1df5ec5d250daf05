using System.Diagnostics.CodeAnalysis;

namespace EmpiricalLikelihood;

/// <summary>Argument checks. Each message gives the argument's name, the place and the value.</summary>
internal static class Guard
{
    /// <summary>Solvers keep vectors of this length on the stack, and a pass costs its square a row.</summary>
    public const int MaxDimension = 1_000;

    /// <summary>Two gigabytes of doubles: about the most that one array holds on every runtime.</summary>
    public const int MaxValues = 250_000_000;

    public static T NotNull<T>([NotNull] T? value, string name)
        where T : class => value ?? throw new ArgumentNullException(name);

    /// <summary>A copy of a sequence that has no null in it.</summary>
    public static T[] Items<T>(IEnumerable<T> items, string name)
        where T : class
    {
        T[] copy = [.. NotNull(items, name)];
        return Array.IndexOf(copy, null) is var index and >= 0
            ? throw new ArgumentException(Text.Of($"{name} is null at index {index}."), name)
            : copy;
    }

    public static double Level(double level, string name)
    {
        if (level is > 0 and < 1)
            return level;
        string hint = level is > 1 and < 100 ? $" Did you mean {Text.Number(level / 100, 12)}?" : "";
        throw OutOfRange(name, level, "strictly between 0 and 1", hint);
    }

    public static double Positive(double value, string name) =>
        value is > 0 and <= double.MaxValue ? value : throw OutOfRange(name, value, "positive and finite");

    public static double AtLeast(double value, double least, string name) =>
        value >= least && value <= double.MaxValue
            ? value
            : throw OutOfRange(name, value, Text.Of($"finite and at least {least}"));

    public static double Between(double value, double least, double greatest, string name) =>
        value >= least && value <= greatest
            ? value
            : throw OutOfRange(name, value, $"from {Text.Number(least, 12)} to {Text.Number(greatest, 12)}");

    public static int Between(int value, int least, int greatest, string name) =>
        (int)Between((double)value, least, greatest, name);

    public static int AtLeast(int value, int least, string name) =>
        value >= least ? value : throw OutOfRange(name, value, Text.Of($"at least {least}"));

    /// <summary>The threads to use: one a processor, or the caller's limit if that is less.</summary>
    public static int Threads(int? maxDegreeOfParallelism) =>
        Math.Min(AtLeast(maxDegreeOfParallelism ?? int.MaxValue, 1, nameof(maxDegreeOfParallelism)), Environment.ProcessorCount);

    public static void Length(int length, int dimension, string name)
    {
        if (length != dimension)
            throw new ArgumentException(Text.Of($"{name} has length {length}, but the dimension is {dimension}."), name);
    }

    /// <summary>Checks a finite vector of a known length.</summary>
    public static void Point(ReadOnlySpan<double> point, int dimension, string name)
    {
        Length(point.Length, dimension, name);
        for (int j = 0; j < point.Length; j++)
        {
            if (!Doubles.IsFinite(point[j]))
            {
                throw new ArgumentException(
                    Text.Of($"{name} is {Text.Number(point[j])} at index {j}; every value must be finite."),
                    name
                );
            }
        }
    }

    public static ArgumentException NotFinite(double value, int row, int column, string name) =>
        new(
            Text.Of(
                $"{name} has {Text.Number(value)} at row {row}, column {column} (counted from 0); every value must be finite."
            ),
            name
        );

    /// <summary>Refuses a table beyond the limits, before anything of its size is allocated.</summary>
    /// <param name="rows">The table's rows.</param>
    /// <param name="columns">Its columns.</param>
    /// <param name="name">The argument at fault.</param>
    /// <param name="opening">The words before the size, unless it is just that of the argument.</param>
    public static void Size(long rows, long columns, string name, string? opening = null)
    {
        if (columns <= MaxDimension && rows * columns <= MaxValues)
            return;
        string size = Text.Of($"{rows} row{(rows == 1 ? "" : "s")} of {columns} column{(columns == 1 ? "" : "s")}"),
            limit = columns > MaxDimension ? Text.Of($"{MaxDimension} columns") : Text.Of($"{MaxValues} values"),
            hint = columns <= rows ? "" : (opening is null ? " Are rows and columns swapped?" : "") + WideAdvice(name);
        throw new ArgumentException($"{opening ?? $"{name} has"} {size}; the limit is {limit}.{hint}", name);
    }

    /// <summary>What to add to the refusal of too many columns, if the argument may be a mean's.</summary>
    public static string WideAdvice(string name) => name == "rows" ? " To test a mean of so many columns, use TestWideMean." : "";

    private static ArgumentOutOfRangeException OutOfRange(string name, double value, string range, string hint = "") =>
        new(name, $"{name} is {Text.Number(value, 15)}, but must be {range}.{hint}");
}
