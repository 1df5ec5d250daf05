namespace EmpiricalLikelihood.Models;

/// <summary>The different times of events, and which rows are at risk at each: those with entry &lt; that time ≤ their own. Immutable.</summary>
internal sealed class RiskSets
{
    /// <summary>Each row's slot in time: 2k + 1 for an event at event time k, and 2k for a censoring or an entry after k event times.</summary>
    private readonly int[] exits;
    private readonly int[] starts;

    /// <summary>Takes ownership of the columns.</summary>
    /// <param name="times">When each row had its event or was censored.</param>
    /// <param name="events">Whether it had the event.</param>
    /// <param name="entries">When it came under observation, if not at the start.</param>
    /// <param name="refuse">Makes the error about column 0 (times) or 1 (entries), from its fault, the row and advice.</param>
    public RiskSets(double[] times, bool[] events, double[]? entries, Func<int, string, int, string, Exception> refuse)
    {
        for (int i = 0; i < times.Length; i++)
        {
            var (time, entry) = (times[i], entries?[i]);
            if (time < 0)
                throw refuse(0, Text.Of($"has {time}"), i, " A time must be at least 0.");
            if (entry >= time)
                throw refuse(1, Text.Of($"has {entry}"), i, Text.Of($" An entry must be before its time, which is {time}."));
        }

        (Times, Events, Entries, exits) = (times, events, entries, new int[times.Length]);
        var (sorted, order, count) = ((double[])times.Clone(), Enumerable.Range(0, times.Length).ToArray(), 0);
        Array.Sort(sorted, order);
        for (int from = 0, to = 0; from < order.Length; from = to)
        {
            bool hasEvent = events[order[to++]];
            while (to < order.Length && sorted[to] == sorted[from])
                hasEvent |= events[order[to++]];
            if (hasEvent)
                sorted[count++] = sorted[from];
            for (int k = from; k < to; k++)
                exits[order[k]] = 2 * count - Convert.ToInt32(events[order[k]]);
        }

        Array.Resize(ref sorted, count);
        EventTimes = sorted;
        starts = Array.ConvertAll(entries ?? [], entry => 2 * CountBy(entry));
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
        using var scratch = ScratchRows.Rent();
        Span<double> slots = scratch.Take(2 * count + 1, 1)[0];
        slots.Clear();
        for (int i = 0; i < exits.Length; i++)
            slots[Math.Min(exits[i], 2 * count)] += values[i];
        for (int i = 0; i < starts.Length; i++)
            slots[Math.Min(starts[i], 2 * count)] -= values[i];

        double later = 0;
        for (int k = count - 1; k >= 0; later += failures[k--])
            (survivors[k], failures[k]) = (later += slots[2 * k + 2], slots[2 * k + 1]);
    }

    /// <summary>The transpose of <see cref="Sum"/>.</summary>
    public void Spread(ReadOnlySpan<double> survivors, ReadOnlySpan<double> failures, int count, Span<double> destination)
    {
        using var scratch = ScratchRows.Rent();
        Span<double> slots = scratch.Take(2 * count + 1, 1)[0];
        double earlier = slots[0] = 0;
        for (int k = 0; k < count; k++)
            (slots[2 * k + 1], slots[2 * k + 2]) = (earlier + failures[k], earlier += survivors[k]);

        for (int i = 0; i < exits.Length; i++)
            destination[i] = slots[Math.Min(exits[i], 2 * count)];
        for (int i = 0; i < starts.Length; i++)
            destination[i] -= slots[Math.Min(starts[i], 2 * count)];
    }
}
