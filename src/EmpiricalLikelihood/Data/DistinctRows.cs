namespace EmpiricalLikelihood.Data;

/// <summary>
/// A sample's different rows, in rising order within each stratum. Tied rows get the same weight in any likelihood, so a resample
/// needs each only once. Immutable.
/// </summary>
internal sealed class DistinctRows
{
    private readonly WeightedRows rows;
    private readonly string name;

    /// <summary>The sample's rows in rising order, and where in that order each run of ties ends.</summary>
    private readonly int[] order,
        runEnds;

    /// <summary>Where each stratum ends among the runs.</summary>
    private readonly int[] strataEnds;

    public DistinctRows(Sample sample)
    {
        (order, name) = ([.. Enumerable.Range(0, sample.Rows.Count)], sample.Name);
        var (keys, ends) = (new double[order.Length], new List<int>());
        strataEnds = new int[sample.Units.Strata.Count];
        for (int s = 0; s < strataEnds.Length; s++)
        {
            Sort(sample.Units.Strata[s].First, sample.Units.Strata[s].End, column: 0);
            strataEnds[s] = ends.Count;
        }
        runEnds = [.. ends];
        rows = sample.Rows.Gather(Array.ConvertAll(runEnds, end => order[end - 1]));

        // Sorts rows that agree in the columns before this one.
        void Sort(int first, int end, int column)
        {
            if (end - first == 1 || column == sample.Rows.Dimension)
            {
                ends.Add(end);
                return;
            }
            for (int i = first; i < end; i++)
                keys[i] = sample.Rows[order[i], column];
            Array.Sort(keys, order, first, end - first);
            for (int next = first + 1; next <= end; next++)
            {
                if (next < end && keys[next] == keys[first])
                    continue;
                Sort(first, next, column + 1);
                first = next;
            }
        }
    }

    /// <summary>The different rows of a resample, each with the sum of its frequencies.</summary>
    /// <param name="frequencies">One for each of the sample's rows.</param>
    /// <param name="subset">The memory in which the result lives.</param>
    public Sample Resample(double[] frequencies, UnitSubset subset)
    {
        subset.Clear(runEnds.Length);
        var ends = new int[strataEnds.Length];
        for (int s = 0, run = 0, next = 0; s < ends.Length; s++)
        {
            for (; run < strataEnds[s]; run++)
            {
                double sum = 0;
                for (; next < runEnds[run]; next++)
                    sum += frequencies[order[next]];
                subset.AddIfPositive(run, sum);
            }
            ends[s] = subset.Count;
        }
        return new(subset.Gather(rows), name, strataEnds: ends);
    }
}
