namespace EmpiricalLikelihood.Data;

/// <summary>Each row belongs to one unit.</summary>
/// <param name="codes">Each row's cluster.</param>
/// <param name="count">The number of clusters, some of which may have no row.</param>
/// <param name="frequencies">What multiplies each row's values in its cluster, if not 1.</param>
internal sealed class Clusters(int[] codes, int count, double[]? frequencies) : Grouping(codes.Length, count)
{
    /// <summary>The clusters of a sample's rows, which count by their frequencies times any sampling weights.</summary>
    public static Clusters Of(Sample sample, Labels labels, double[]? weights)
    {
        var units = new Sample(new(labels.Count, 0), "clusters") { Noun = "clusters" };
        return weights is null && sample.Rows.Weights is null
            ? new(labels.Codes, labels.Count, null) { Units = units, Sizes = labels.Sizes() }
            : Of(labels.Codes, sample.Masses(weights), units);
    }

    /// <summary>Each row is a unit, which keeps its frequency, and whose values are multiplied by its weight.</summary>
    public static Clusters OfRows(Sample sample, double[] weights) =>
        Of([.. Enumerable.Range(0, sample.Rows.Count)], weights, sample.AsUnits());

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
        int[] rows = Indices.Where(codes.Length, i => ranks[codes[i]] > 0);
        double[]? kept = frequencies is null ? null : Array.ConvertAll(rows, i => frequencies[i]);
        return (rows, new Clusters(Array.ConvertAll(rows, i => ranks[codes[i]] - 1), units.Length, kept));
    }

    /// <summary>A row of weight 0 is no longer in the model, but its unit stays.</summary>
    private static Clusters Of(int[] codes, double[] weights, Sample units)
    {
        if (weights.AsSpan(0, codes.Length).IndexOf(0) >= 0)
            (codes, weights) = ([.. codes.Where((_, i) => weights[i] > 0)], Array.FindAll(weights, weight => weight > 0));
        return new(codes, units.Rows.Count, weights) { Units = units };
    }
}
