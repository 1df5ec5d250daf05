namespace EmpiricalLikelihood;

/// <summary>The Cartesian product of some ranges of indices.</summary>
internal static class Grid
{
    /// <summary>Every choice of one index below each of some counts, with the first changing fastest.</summary>
    public static IEnumerable<int[]> Of(IEnumerable<int> counts) =>
        counts.Aggregate(Enumerable.Repeat<int[]>([], 1), (before, count) =>
            Enumerable.Range(0, count).SelectMany(last => before.Select(choice => (int[])[.. choice, last]))
        );
}
