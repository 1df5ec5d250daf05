namespace EmpiricalLikelihood.Data;

/// <summary>
/// Each row starts a block of so many consecutive rows, wrapping round at the end, and each block counts 1/length times. That gives
/// the statistic Kitamura's (1997) scaling. No sum takes longer for a longer block.
/// </summary>
/// <param name="rows">The number of rows.</param>
/// <param name="length">M.</param>
/// <param name="starts">The rows that start a block, if not all do.</param>
internal sealed class Blocks(int rows, int length, int[]? starts = null) : Grouping(rows, starts?.Length ?? rows)
{
    public override int Overlap => length;

    public static Blocks Of(int rows, int length)
    {
        var units = new WeightedRows(rows, 0);
        units.SetWeights([.. Enumerable.Repeat(1.0 / length, rows), .. new double[units.Stride - rows]]);
        return new(rows, length) { Units = new(units, "blocks") { Noun = "blocks" } };
    }

    public override void Sum(ReadOnlySpan<double> rows, Span<double> units)
    {
        using var scratch = ScratchRows.Rent();
        Span<double> all = starts is null ? units : scratch.Take(Rows, 1)[0];
        SumWindows(rows, 0, all);
        for (int k = 0; k < starts?.Length; k++)
            units[k] = all[starts[k]];
        units.Slice(Count).Clear();
    }

    public override void Spread(ReadOnlySpan<double> units, Span<double> rows)
    {
        using var scratch = ScratchRows.Rent();
        if (starts is not null)
        {
            Span<double> all = scratch.Take(Rows, 1)[0];
            all.Clear();
            for (int k = 0; k < starts.Length; k++)
                all[starts[k]] = units[k];
            units = all;
        }

        // A row is in the blocks that start up to length − 1 rows before it.
        SumWindows(units, Rows + 1 - length, rows);
        rows.Slice(Rows).Clear();
    }

    /// <summary>A block's rows stay consecutive among those kept, round the end too.</summary>
    public override (int[] Rows, Grouping Grouping) Restrict(int[] units)
    {
        double[] chosen = new double[Count],
            covered = new double[Rows];
        foreach (int unit in units)
            chosen[unit] = 1;
        Spread(chosen, covered);
        int[] kept = Indices.Where(Rows, i => covered[i] > 0);
        int[] firsts = Array.ConvertAll(units, unit => Array.BinarySearch(kept, starts?[unit] ?? unit));
        return (kept, new Blocks(kept.Length, length, firsts));
    }

    /// <summary>
    /// For each i, the sum of the values from i + offset on. It is the end of one stretch of that length plus the start of the next,
    /// so nothing is subtracted, and a huge value leaves no rounding error in the blocks that it is not in.
    /// </summary>
    private void SumWindows(ReadOnlySpan<double> values, int offset, Span<double> sums)
    {
        for (int first = 0; first < Rows; first += length)
        {
            double sum = 0;
            for (int k = length - 1, i = Wrap((long)first + offset + k); k >= 0; k--, i = (i == 0 ? Rows : i) - 1)
            {
                sum += values[i];
                if (first + k < Rows)
                    sums[first + k] = sum;
            }
            sum = 0;
            int end = Math.Min(length, Rows - first);
            for (int k = 1, i = Wrap((long)first + offset + length); k < end; k++, i = i + 1 == Rows ? 0 : i + 1)
                sums[first + k] += sum += values[i];
        }
    }

    private int Wrap(long index) => (int)(index % Rows);
}
