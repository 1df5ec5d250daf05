namespace EmpiricalLikelihood.Models;

/// <summary>The different times of events, and which rows are at risk at each: those with entry &lt; that time ≤ their own. Immutable.</summary>
internal sealed class RiskSets
{
    /// <summary>A row is at risk at the event times from its first to before its end. With no delayed entry, the first is 0.</summary>
    private readonly int[]? first;
    private readonly int[] end;

    /// <summary>Takes ownership of the columns.</summary>
    /// <param name="times">When each row had its event or was censored.</param>
    /// <param name="events">Whether it had the event.</param>
    /// <param name="entries">When it came under observation, if not at the start.</param>
    /// <param name="refuse">Makes the error about column 0 (times) or 1 (entries), from its fault, the row and advice.</param>
    public RiskSets(double[] times, bool[] events, double[]? entries, Func<int, string, int, string, Exception> refuse)
    {
        for (int i = 0; i < times.Length; i++)
        {
            if (times[i] < 0)
                throw refuse(0, Text.Of($"has {times[i]}"), i, " A time must be at least 0.");
            if (entries?[i] >= times[i])
                throw refuse(
                    1,
                    Text.Of($"has {entries[i]}"),
                    i,
                    Text.Of($" An entry must be before its time, which is {times[i]}.")
                );
        }

        (Times, Events, Entries, end) = (times, events, entries, new int[times.Length]);
        var (sorted, order, count) = ((double[])times.Clone(), Indices.Select(times.Length, i => i), 0);
        Array.Sort(sorted, order);
        for (int from = 0, to = 0; from < order.Length; from = to)
        {
            bool hasEvent = events[order[to++]];
            while (to < order.Length && sorted[to] == sorted[from])
                hasEvent |= events[order[to++]];
            if (hasEvent)
                sorted[count++] = sorted[from];
            for (int k = from; k < to; k++)
                end[order[k]] = count;
        }

        Array.Resize(ref sorted, count);
        EventTimes = sorted;
        first = entries?.Select(CountBy).ToArray();
    }

    public double[] Times { get; }

    public bool[] Events { get; }

    public double[]? Entries { get; }

    /// <summary>In rising order.</summary>
    public double[] EventTimes { get; }

    /// <summary>The rows in the order of their entries; none if there is no delayed entry.</summary>
    public int[] ByEntry => field ??= Entries is null ? [] : [.. Enumerable.Range(0, Entries.Length).OrderBy(i => Entries[i])];

    /// <summary>The number of event times at or before a time.</summary>
    public int CountBy(double time) => Array.BinarySearch(EventTimes, time) is var k && k < 0 ? ~k : k + 1;

    /// <summary>The last time to which a row of positive weight was followed.</summary>
    public double LastFollowed(double[] weights)
    {
        double last = 0;
        for (int i = 0; i < Times.Length; i++)
            last = weights[i] > 0 && Times[i] > last ? Times[i] : last;
        return last;
    }

    /// <summary>For the first so many event times, sums some values over the rows at risk that outlive it, and over those that do not.</summary>
    public void Sum(ReadOnlySpan<double> values, int count, Span<double> survivors, Span<double> failures)
    {
        survivors.Clear();
        failures.Clear();
        for (int i = 0; i < end.Length; i++)
        {
            int last = end[i] - 1,
                outlived = Math.Min(last - (Events[i] ? 1 : 0), count - 1);
            if (outlived >= 0)
                survivors[outlived] += values[i];
            if (Events[i] && last < count)
                failures[last] += values[i];
            if (first?[i] > 0 && count > 0)
                survivors[Math.Min(first[i], count) - 1] -= values[i];
        }

        for (int k = count - 2; k >= 0; k--)
            survivors[k] += survivors[k + 1];
    }

    /// <summary>The transpose of <see cref="Sum"/>. It overwrites the values for the survivors.</summary>
    public void Spread(Span<double> survivors, ReadOnlySpan<double> failures, int count, Span<double> destination)
    {
        for (int k = 1; k < count; k++)
            survivors[k] += survivors[k - 1];
        for (int i = 0; i < end.Length; i++)
        {
            int last = end[i] - 1,
                outlived = Math.Min(last - (Events[i] ? 1 : 0), count - 1);
            destination[i] = (outlived >= 0 ? survivors[outlived] : 0) + (Events[i] && last < count ? failures[last] : 0);
            if (first?[i] > 0 && count > 0)
                destination[i] -= survivors[Math.Min(first[i], count) - 1];
        }
    }
}
