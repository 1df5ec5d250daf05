using System.Collections;

namespace EmpiricalLikelihood.Data;

/// <summary>Values of one type that are not numbers, with null for a missing one. They are coded only if they are used.</summary>
/// <param name="values">The values.</param>
/// <param name="mixture">Where they are of two types after all, so that no model can use them.</param>
internal sealed class ObjectColumn(object?[] values, string? mixture = null) : Column
{
    private readonly object? example = Array.Find(values, value => value is not null);
    private Labels? categories;

    public override int Count => values.Length;

    public override ColumnKind Kind => mixture is null ? KindOf(example) : ColumnKind.Other;

    /// <summary>The values if some may be text, which must not be changed; otherwise null.</summary>
    public object?[]? Texts => example is string || mixture is not null ? values : null;

    public override string Contents => mixture ?? $"values of type {example?.GetType().Name}";

    public override int FirstMissing { get; } = Array.FindIndex(values, value => value is null);

    /// <summary>F#'s unions compare by structure. So do the framework's tuples, but their text and order change with the culture. Some date types are unknown to netstandard2.0.</summary>
    public static ColumnKind KindOf(object? value) =>
        value switch
        {
            bool => ColumnKind.Boolean,
            null or string or char or Enum => ColumnKind.Category,
            IStructuralComparable and IComparable and not IEnumerable when value.GetType().Namespace != nameof(System) =>
                ColumnKind.Category,
            DateTime or DateTimeOffset or TimeSpan => ColumnKind.Date,
            _ when value.GetType().FullName is "System.DateOnly" or "System.TimeOnly" => ColumnKind.Date,
            IFormattable => ColumnKind.Label,
            _ => ColumnKind.Other,
        };

    public override bool IsMissing(int row) => values[row] is null;

    public override Column Take(int[] rows) =>
        mixture is null
            ? new ObjectColumn(Array.ConvertAll(rows, row => values[row]))
            : ColumnReader.Of(Array.ConvertAll(rows, row => values[row]));

    public override double[] Numbers() => Array.ConvertAll(values, value => value is true ? 1.0 : 0);

    public override Labels Categories() => categories ??= Labels.Of(values);
}
