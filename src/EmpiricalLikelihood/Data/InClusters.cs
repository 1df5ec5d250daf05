namespace EmpiricalLikelihood.Data;

/// <summary>Rows with the same label may depend on one another.</summary>
internal sealed record InClusters(Labels Labels) : Dependence
{
    /// <summary>With more than this share of the rows, one cluster is most of the estimate, and the others cannot show its error.</summary>
    private const double MaxShare = 0.5;

    public override Design For(Sample sample, int equations, Func<WeightedRows> values)
    {
        var clusters = Clusters.Of(sample, Labels);
        if (clusters.Count <= equations)
        {
            throw Failure.Degenerate(
                Text.Of(
                    $"clusters has {Text.Count(clusters.Count, "cluster")} for {sample.Name}, but {equations + 1} are needed for {Text.Count(equations, "equation")}."
                ),
                "clusters"
            );
        }

        double share = clusters.Sizes.Max() / sample.Rows.Total;
        return new(
            clusters.Count == sample.Rows.Count && sample.Rows.Weights is null ? null : clusters,
            Text.Count(clusters.Count, "cluster"),
            share > MaxShare
                ? $"One cluster holds {Text.Number(100 * share, 2)}% of the rows, so the others say little of the error, and intervals are likely too short."
                : null,
            (Labels.Count, Places(Enumerable.Range(0, sample.Rows.Count).Select(sample.Place)))
        );
    }

    public override IEnumerable<int> Places(IEnumerable<int> rows) => rows.Select(row => Labels.Codes[row]).Distinct();

    public override Dependence[]? Split(int[][] samples)
    {
        Labels[] parts = Array.ConvertAll(samples, Labels.Take);
        return parts.Sum(part => part.Count) == Labels.Count ? [.. parts.Select(part => new InClusters(part))] : null;
    }
}
