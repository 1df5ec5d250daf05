namespace EmpiricalLikelihood.Data;

/// <summary>Each row belongs to one unit.</summary>
/// <param name="codes">Each row's cluster.</param>
/// <param name="count">The number of clusters, each of which has a row.</param>
/// <param name="frequencies">How often each row occurs in its cluster, if not once.</param>
internal sealed class Clusters(int[] codes, int count, double[]? frequencies) : Grouping(codes.Length, count)
{
    private double[]? sizes;

    public override string Noun => "clusters";

    public override double[] Sizes => sizes ??= Measure();

    /// <summary>The clusters of a sample's rows, from a label for each row that was given. One whose rows all have weight 0 is left out.</summary>
    public static Clusters Of(Sample sample, Labels labels)
    {
        Labels own = sample.KeepsAllRows ? labels : labels.Take([.. Enumerable.Range(0, sample.Rows.Count).Select(sample.Place)]);
        return new(own.Codes, own.Count, sample.Rows.Weights) { sizes = sample.Rows.Weights is null ? own.Sizes() : null };
    }

    public override void Sum(ReadOnlySpan<double> rows, Span<double> units)
    {
        units.Clear();
        Add(0, rows, units);
    }

    /// <summary>Adds the values of the rows from the first given to their clusters' sums.</summary>
    public void Add(int first, ReadOnlySpan<double> rows, Span<double> units)
    {
        ReadOnlySpan<int> own = codes.AsSpan(first, Math.Min(rows.Length, Rows - first));
        if (frequencies is null)
        {
            for (int i = 0; i < own.Length; i++)
                units[own[i]] += rows[i];
        }
        else
        {
            for (int i = 0; i < own.Length; i++)
                units[own[i]] += frequencies[first + i] * rows[i];
        }
    }

    public override void Spread(ReadOnlySpan<double> units, Span<double> rows)
    {
        for (int i = 0; i < codes.Length; i++)
            rows[i] = frequencies is null ? units[codes[i]] : frequencies[i] * units[codes[i]];
        rows.Slice(Rows).Clear();
    }

    public override (int[] Rows, Grouping Grouping) Restrict(int[] units)
    {
        var ranks = new int[Count];
        for (int k = 0; k < units.Length; k++)
            ranks[units[k]] = k + 1;
        var kept = new List<int>();
        for (int i = 0; i < codes.Length; i++)
        {
            if (ranks[codes[i]] > 0)
                kept.Add(i);
        }
        int[] rows = [.. kept];
        return (
            rows,
            new Clusters(
                Array.ConvertAll(rows, i => ranks[codes[i]] - 1),
                units.Length,
                frequencies is null ? null : Array.ConvertAll(rows, i => frequencies[i])
            )
        );
    }

    private double[] Measure()
    {
        var totals = new double[Count];
        for (int i = 0; i < codes.Length; i++)
            totals[codes[i]] += frequencies is null ? 1 : frequencies[i];
        return totals;
    }
}
