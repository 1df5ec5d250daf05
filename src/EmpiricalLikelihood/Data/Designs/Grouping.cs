namespace EmpiricalLikelihood.Data;

/// <summary>A linear map from the rows' values to those of sampling units that can be taken as independent. Immutable.</summary>
internal abstract class Grouping(int rows, int count)
{
    private double[]? sizes;

    public int Rows { get; } = rows;

    /// <summary>The number of units.</summary>
    public int Count { get; } = count;

    /// <summary>The units' frequencies and names, with no columns. A map that has been restricted to some units has none.</summary>
    public Sample Units { get; init; } = null!;

    /// <summary>Each unit's value where every row's is 1: its total weight.</summary>
    public double[] Sizes
    {
        get => sizes ??= Measure();
        init => sizes = value;
    }

    /// <summary>Whether positive masses on the units always give the rows positive masses.</summary>
    public virtual bool KeepsSigns => true;

    /// <summary>How many units each row is in. Each unit counts the inverse of that.</summary>
    public virtual int Overlap => 1;

    /// <summary>Writes each unit's value, and zeros beyond the units.</summary>
    public abstract void Sum(ReadOnlySpan<double> rows, Span<double> units);

    /// <summary>The transpose of <see cref="Sum"/>: writes each row's mass from those of the units, and zeros beyond the rows.</summary>
    public abstract void Spread(ReadOnlySpan<double> units, Span<double> rows);

    /// <summary>The rows that some different units need, in order, and how those units sum just these rows.</summary>
    public abstract (int[] Rows, Grouping Grouping) Restrict(int[] units);

    /// <summary>Room for a table with a row a unit, with the units' frequencies.</summary>
    public WeightedRows Table(int columns) => new(Units.Rows, columns);

    /// <summary>A table of the units as a sample.</summary>
    public Sample AsSample(WeightedRows table) => Units.With(table, Units.Name);

    private double[] Measure()
    {
        var totals = new double[Count];
        Sum(Enumerable.Repeat(1.0, Rows).ToArray(), totals);
        return totals;
    }
}
