namespace EmpiricalLikelihood.Data;

/// <summary>Arrays made from the indices 0 to count − 1, in order.</summary>
internal static class Indices
{
    public static T[] Select<T>(int count, Func<int, T> item) => [.. Enumerable.Range(0, count).Select(item)];

    /// <summary>A plain loop, since every resample of clusters runs it over all the rows.</summary>
    public static int[] Where(int count, Func<int, bool> keep)
    {
        var kept = new List<int>();
        for (int i = 0; i < count; i++)
        {
            if (keep(i))
                kept.Add(i);
        }
        return [.. kept];
    }
}
