namespace EmpiricalLikelihood.Solvers;

/// <summary>Where equations work on the rows behind their units. One thread's workspace.</summary>
internal sealed class RowBuffers
{
    private readonly ReusableRows records = new(),
        storage = new();
    private WeightedRows columns = new();
    private Grouping? grouping;

    public EquationBuffers Buffers { get; } = new();

    /// <summary>How the units sum these rows.</summary>
    public Grouping Grouping => grouping!;

    public bool IsPosed { get; private set; }

    /// <summary>Room for one padded value a row.</summary>
    public Span<double> Column => columns[0];

    /// <summary>Takes up the rows behind some units, given by their indices unless they are all of the grouping's, in order.</summary>
    public void Pose(Equations equations, Grouping all, WeightedRows? units)
    {
        WeightedRows rows = equations.Units;
        grouping = all;
        if (units is not null)
        {
            (int[] kept, grouping) = all.Restrict(Indices.Select(units.Count, k => (int)units[k, 0]));
            rows = rows.Gather(kept, records.Take(kept.Length, rows.Dimension));
        }
        Pose(equations, rows);
    }

    /// <summary>The same for rows that no grouping sums.</summary>
    public void Pose(Equations equations, WeightedRows rows)
    {
        Buffers.Reset(equations, rows);
        (columns, IsPosed) = (storage.Take(rows.Count, 1), true);
    }

    /// <summary>The rows' masses, which take the place of <see cref="Column"/>.</summary>
    public Span<double> Spread(ReadOnlySpan<double> masses)
    {
        Grouping.Spread(masses, Column);
        return Column;
    }

    public void Release()
    {
        (grouping, IsPosed) = (null, false);
        Buffers.Release();
        records.Release();
        storage.Release();
    }
}
