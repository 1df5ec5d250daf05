namespace EmpiricalLikelihood.Data;

/// <summary>Notices likelihoods that are said to be independent, but were made from the same rows.</summary>
internal static class SharedRows
{
    /// <summary>A column that changes less often than this, as sorted counts do, can be the same in two samples by chance.</summary>
    private const int LeastChanges = 4;

    /// <summary>Null if no two share any.</summary>
    /// <param name="origins">The samples behind each likelihood.</param>
    public static string? Remark(Sample[][] origins) =>
        (
            from second in Enumerable.Range(0, origins.Length)
            from first in Enumerable.Range(0, second)
            where origins[first].Any(one => origins[second].Any(other => Overlap(one, other)))
            select Text.Of(
                $"Samples {first} and {second} (counted from 0) share rows, so they are not independent. Give each sample once, and then Profile all the functions of them."
            )
        ).FirstOrDefault();

    private static bool Overlap(Sample one, Sample other) =>
        one == other || Holds(one.Rows, other.Rows) || Holds(other.Rows, one.Rows);

    /// <summary>Whether one table has all the columns of another. Two regressions may share their predictors, but not their response too.</summary>
    private static bool Holds(WeightedRows whole, WeightedRows part)
    {
        return whole.Count == part.Count
            && Enumerable.Range(0, part.Dimension).All(HasColumn)
            && whole.Weights.AsSpan().SequenceEqual(part.Weights)
            && Enumerable.Range(1, part.Count - 1).Where(ChangesAt).Skip(LeastChanges - 1).Any();

        bool HasColumn(int j) => Enumerable.Range(0, whole.Dimension).Any(k => whole[k].SequenceEqual(part[j]));
        bool ChangesAt(int i) => Enumerable.Range(0, part.Dimension).Any(j => part[i, j] != part[i - 1, j]);
    }
}
