namespace EmpiricalLikelihood.Numerics;

/// <summary>A local search that can be run from several starts.</summary>
/// <typeparam name="T">What one run ends with, which may be a failure.</typeparam>
internal interface IMultistart<T>
{
    /// <summary>Runs from a start after the first, counted from 0. Returns false if there are no more, or none is needed.</summary>
    bool TryStart(int start, T best, out T found);

    /// <summary>Whether a run has ended clearly better than the best so far.</summary>
    bool Beats(T found, T best);
}

/// <summary>The loop over starts, for fits and profiles alike. The local solvers know nothing of it.</summary>
internal static class Multistart
{
    /// <summary>The best of a first run and those from the other starts. A tie goes to the earlier.</summary>
    public static T Best<T>(IMultistart<T> search, T first)
    {
        T best = first;
        for (int start = 0; search.TryStart(start, best, out T found); start++)
            best = search.Beats(found, best) ? found : best;
        return best;
    }

    /// <summary>The same for runs that a sequence makes as it is read.</summary>
    /// <param name="runs">At least one.</param>
    /// <param name="beats">As <see cref="IMultistart{T}.Beats"/>.</param>
    /// <param name="isFinal">Whether the best so far leaves no need for more.</param>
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
