namespace EmpiricalLikelihood.Data;

/// <summary>How rows that depend on one another are summed into sampling units that can be taken as independent. Immutable.</summary>
internal abstract class Grouping(int rows, int count)
{
    public int Rows { get; } = rows;

    /// <summary>The number of units.</summary>
    public int Count { get; } = count;

    /// <summary>What the units are called.</summary>
    public abstract string Noun { get; }

    /// <summary>Each unit's total frequency of rows.</summary>
    public abstract double[] Sizes { get; }

    /// <summary>How many units each row is in. Each unit counts the inverse of that.</summary>
    public virtual int Overlap => 1;

    /// <summary>Writes each unit's sum of its rows' values, times their frequencies, and zeros beyond the units.</summary>
    public abstract void Sum(ReadOnlySpan<double> rows, Span<double> units);

    /// <summary>The transpose of <see cref="Sum"/>: writes each row's mass from those of the units, and zeros beyond the rows.</summary>
    public abstract void Spread(ReadOnlySpan<double> units, Span<double> rows);

    /// <summary>The rows that some different units need, in order, and how those units sum just these rows.</summary>
    public abstract (int[] Rows, Grouping Grouping) Restrict(int[] units);

    /// <summary>Room for a table with a row a unit, with the units' frequencies.</summary>
    public WeightedRows Table(int columns)
    {
        var table = new WeightedRows(Count, columns);
        if (Overlap > 1)
            table.SetWeights([.. Enumerable.Repeat(1.0 / Overlap, Count), .. new double[table.Stride - Count]]);
        return table;
    }

    /// <summary>A table of the units as a sample.</summary>
    public Sample AsSample(WeightedRows table) => new(table, Noun) { Noun = Noun };
}
