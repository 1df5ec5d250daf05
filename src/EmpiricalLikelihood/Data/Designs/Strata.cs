namespace EmpiricalLikelihood.Data;

/// <summary>
/// Takes a unit's value g to ḡ + c (g − ḡₕ), where ḡₕ is its stratum's mean and ḡ that of all. The mean stays, and the spread becomes the
/// design's: that within the strata.
/// </summary>
/// <param name="codes">Each unit's stratum.</param>
/// <param name="frequencies">The units' frequencies.</param>
/// <param name="sizes">Their total in each stratum.</param>
/// <param name="factors">Each stratum's c.</param>
/// <param name="chosen">The units whose new values are wanted, if not all are. Those still need every unit's old one.</param>
internal sealed class Strata(int[] codes, WeightedRows frequencies, double[] sizes, double[] factors, int[]? chosen = null)
    : Grouping(codes.Length, chosen?.Length ?? codes.Length)
{
    public override bool KeepsSigns => false;

    public override void Sum(ReadOnlySpan<double> rows, Span<double> units)
    {
        using var scratch = ScratchRows.Rent();
        Span<double> sums = scratch.Take(sizes.Length, 1)[0];
        sums.Clear();
        for (int i = 0; i < Rows; i++)
            sums[codes[i]] += frequencies.Weight(i) * rows[i];

        ToOffsets(sums);
        for (int k = 0; k < Count; k++)
        {
            int i = chosen?[k] ?? k;
            units[k] = sums[codes[i]] + factors[codes[i]] * rows[i];
        }

        units.Slice(Count).Clear();
    }

    public override void Spread(ReadOnlySpan<double> units, Span<double> rows)
    {
        using var scratch = ScratchRows.Rent();
        Span<double> sums = scratch.Take(sizes.Length, 1)[0];
        sums.Clear();
        rows.Clear();
        for (int k = 0; k < Count; k++)
        {
            int i = chosen?[k] ?? k;
            sums[codes[i]] += units[k];
            rows[i] = factors[codes[i]] * units[k];
        }

        ToOffsets(sums);
        for (int i = 0; i < Rows; i++)
            rows[i] += frequencies.Weight(i) * sums[codes[i]];
    }

    public override (int[] Rows, Grouping Grouping) Restrict(int[] units)
    {
        int[] wanted = Array.ConvertAll(units, unit => chosen?[unit] ?? unit);
        return ([.. Enumerable.Range(0, Rows)], new Strata(codes, frequencies, sizes, factors, wanted));
    }

    /// <summary>Turns each stratum's sum into ḡ − c ḡₕ.</summary>
    private void ToOffsets(Span<double> sums)
    {
        double mean = Kernels.Widest.Sum(sums) / frequencies.Total;
        for (int h = 0; h < sizes.Length; h++)
            sums[h] = mean - factors[h] * sums[h] / sizes[h];
    }
}
