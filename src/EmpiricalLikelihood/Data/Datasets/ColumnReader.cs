using System.Collections;

namespace EmpiricalLikelihood.Data;

/// <summary>Copies a sequence of any type into a column.</summary>
internal static class ColumnReader
{
    /// <summary>Reads no more values than the limit. Errors name the column, and the argument that it came in.</summary>
    public static Column Read(IEnumerable values, string column, string argument, int limit) =>
        values switch
        {
            null or string => throw NoSequence(values is null ? "null" : "one string", column, argument),
            double[] numbers when numbers.Length <= limit => new NumberColumn([.. numbers]),
            IEnumerable<double> numbers => new NumberColumn([.. numbers.Take(limit)]),
            IEnumerable<string?> texts => new ObjectColumn(texts.Take(limit).ToArray()),
            _ => Of([.. values.Cast<object?>().Take(limit)]),
        };

    /// <summary>Takes ownership of the values.</summary>
    public static Column Of(object?[] values)
    {
        int first = -1;
        string? mixture = null;
        for (int row = 0; row < values.Length; row++)
        {
            if ((values[row] = Cell.Unwrap(values[row])) is not { } value)
                continue;
            first = first < 0 ? row : first;
            var (usual, type) = (values[first]!.GetType(), value.GetType());
            if (type != usual && !AreAlike(value, values[first]!))
                mixture ??= Text.Of($"a {usual.Name} at row {first} and a {type.Name} at row {row} (counted from 0)");
        }
        return mixture is null && (first < 0 || Cell.Number(values[first]) is not null)
            ? Numbers(values)
            : new ObjectColumn(values, mixture);
    }

    private static ArgumentException NoSequence(string found, string column, string argument) =>
        Failure.Argument(argument, $"In {argument}, column {Text.Quote(column)} is {found}, but must be a sequence of values.");

    /// <summary>Numbers of different types go together, as do the cases of an F# union, and whatever no model can use anyway.</summary>
    private static bool AreAlike(object value, object other) =>
        Cell.Number(value) is not null || Cell.Number(other) is not null
            ? Cell.Number(value) is not null && Cell.Number(other) is not null
            : (value is IStructuralComparable && other is IStructuralComparable)
                || (ObjectColumn.KindOf(value), ObjectColumn.KindOf(other)) is (ColumnKind.Other, ColumnKind.Other);

    private static NumberColumn Numbers(object?[] values)
    {
        double[] numbers = Array.ConvertAll(values, value => Cell.Number(value) ?? double.NaN);
        bool needsExact =
            Array.Exists(values, Cell.MayBeRounded)
            && values.OfType<object>().Select(value => value.GetType()).Distinct().Count() == 1;
        bool isSingle = Array.TrueForAll(values, value => value is float or null);
        return new(numbers, needsExact ? row => values[row]! : null, isSingle);
    }
}
