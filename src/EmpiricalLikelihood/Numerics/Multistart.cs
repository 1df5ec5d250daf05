namespace EmpiricalLikelihood.Numerics;

/// <summary>The loop over starts. The local solvers know nothing of it.</summary>
internal static class Multistart
{
    /// <summary>
    /// The best of one or more runs, which a sequence makes as it is read, until the best so far is final. A run beats that if it has
    /// ended clearly better, so a tie goes to the earlier.
    /// </summary>
    public static T Best<T>(IEnumerable<T> runs, Func<T, T, bool> beats, Func<T, bool> isFinal)
    {
        using IEnumerator<T> next = runs.GetEnumerator();
        next.MoveNext();
        T best = next.Current;
        while (!isFinal(best) && next.MoveNext())
            best = beats(next.Current, best) ? next.Current : best;
        return best;
    }
}
