namespace EmpiricalLikelihood.Data;

/// <summary>Enums or Booleans, none of them missing, kept as their numbers so that none is boxed.</summary>
/// <param name="numbers">Each row's number.</param>
/// <param name="value">Gives the value that a number stands for.</param>
internal sealed class CodedColumn(int[] numbers, Func<int, object> value) : Column
{
    private Labels? categories;

    public override int Count => numbers.Length;

    public override ColumnKind Kind => ObjectColumn.KindOf(value(0));

    public override string Contents => $"values of type {value(0).GetType().Name}";

    public override int FirstMissing => -1;

    public override bool IsMissing(int row) => false;

    public override Column Take(int[] rows) => new CodedColumn(Array.ConvertAll(rows, row => numbers[row]), value);

    public override double[] Numbers() => Array.ConvertAll(numbers, number => (double)number);

    public override Labels Categories() => categories ??= Labels.Of(numbers).Map(number => value((int)number));
}
