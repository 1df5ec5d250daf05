namespace EmpiricalLikelihood.Data;

/// <summary>What a caller has said of how the rows depend on one another.</summary>
internal abstract record Dependence
{
    /// <summary>The units of a sample's rows.</summary>
    /// <param name="sample">The rows.</param>
    /// <param name="equations">The length of an estimating value.</param>
    /// <param name="values">Gives the rows' estimating values at the estimate.</param>
    public abstract Design For(Sample sample, int equations, Func<WeightedRows> values);

    /// <summary>The same for each of several samples, which hold these of the rows given; null if that would part dependent rows.</summary>
    public abstract Dependence[]? Split(int[][] samples);

    /// <summary>The caller's index of each unit that some rows make up, in order of first appearance.</summary>
    public virtual IEnumerable<int> Places(IEnumerable<int> rows) => rows;
}

/// <summary>A sample's units, and what results should say of them.</summary>
/// <param name="Grouping">Null if each row is a unit of its own after all.</param>
/// <param name="Description">What the results rest on.</param>
/// <param name="Remark">A reason to doubt that the units will do.</param>
/// <param name="Cases">How many rows or clusters the caller gave, and which of them each unit is; null for blocks.</param>
internal sealed record Design(
    Grouping? Grouping,
    string Description,
    string? Remark,
    (int Count, IEnumerable<int> Places)? Cases
);
