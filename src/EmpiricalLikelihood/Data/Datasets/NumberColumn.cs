namespace EmpiricalLikelihood.Data;

/// <summary>Numbers of any type, with NaN for a missing one.</summary>
/// <param name="values">As doubles.</param>
/// <param name="exact">As they were given, if doubles could make two labels the same or one unreadable.</param>
/// <param name="isSingle">Whether they were given in single precision.</param>
internal sealed class NumberColumn(double[] values, Func<int, object>? exact = null, bool isSingle = false) : Column
{
    private Labels? categories;

    public override int Count => values.Length;

    public override ColumnKind Kind => ColumnKind.Number;

    public override string Contents => "numbers";

    public override int FirstMissing => Array.IndexOf(values, double.NaN);

    public bool IsSingle => isSingle;

    /// <summary>Keeps the values as they were given, too.</summary>
    public static NumberColumn Of<T>(T[] values, Converter<T, double> convert) =>
        new(Array.ConvertAll(values, convert), row => values[row]!);

    public override bool IsMissing(int row) => double.IsNaN(values[row]);

    public override Column Take(int[] rows) =>
        new NumberColumn(Array.ConvertAll(rows, row => values[row]), exact is null ? null : row => exact(rows[row]), isSingle);

    public override double[] Numbers() => values;

    /// <summary>Adding 0 turns −0 into 0.</summary>
    public override Labels Categories() =>
        categories ??=
            IsSingle ? Labels.Of(Array.ConvertAll(values, value => (float)value + 0f))
            : exact is null ? Labels.Of(Array.ConvertAll(values, value => value + 0.0))
            : Labels.Of(Indices.Select(Count, exact));
}
