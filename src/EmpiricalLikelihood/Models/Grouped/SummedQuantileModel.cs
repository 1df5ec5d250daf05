namespace EmpiricalLikelihood.Models;

/// <summary>
/// A quantile whose indicators are summed within units. It has the same steps, each with the statistic for a mean of zero among
/// those sums. They still rise on each side, since a farther step leaves fewer weights that meet its inequality. With
/// strata that is not certain, though a step moves the sums' mean far more than their spread.
/// </summary>
/// <remarks>The units hold only frequencies. The stairs are the steps of the rows, under the masses that the units give them.</remarks>
internal sealed class SummedQuantileModel(Sample units, Sample rows, Grouping grouping, double probability, Staircase stairs)
    : QuantileModel(units, probability, stairs)
{
    /// <summary>A sum of indicators below this, for each row of a usual unit, is rounding error.</summary>
    private const double Rounding = 1e-11;

    protected override double RowCount => rows.HasSamplingWeights ? rows.Rows.Count : base.RowCount;

    /// <summary>Near its bound, an adjusted statistic is the lower the more the sums differ.</summary>
    protected override bool AdjustedMayFall => true;

    /// <summary>The units keep their frequencies, which in a resample are not the grouping's own.</summary>
    public override SampleModel Project(double[][] contrasts) =>
        ((QuantileModel)Of(rows, Probability).Project(contrasts)).SumWithin(grouping, Sample);

    public override Func<double[], SampleModel?> CreateSampleRefitter() =>
        frequencies =>
        {
            int[] drawn = Indices.Where(frequencies.Length, unit => frequencies[unit] > 0);
            var (kept, own) = grouping.Restrict(drawn);
            WeightedRows resample = new(drawn.Length, 0),
                values = rows.Rows.Gather(kept);
            double[] masses = new double[values.Stride],
                counts = [.. drawn.Select(unit => frequencies[unit]), .. new double[resample.Stride - drawn.Length]];
            own.Spread(counts, masses);
            resample.SetWeights(counts);
            values.SetWeights(masses);

            // Strata can make masses negative, and with very unequal weights even their total.
            return values.Total > 0 && Staircase.Of(values, Probability) is { } steps
                ? new SummedQuantileModel(new(resample, Sample.Name), new(values, rows.Name), own, Probability, steps)
                : null;
        };

    public override SampleModel? Collapse(double[] frequencies) => null;

    protected override Whitening? WhiteEstimatingValues() => Whitening.Of(Sums(Coordinates.Origin()[0]), out _);

    protected override double Solve(
        double cut,
        double? below,
        PseudoRow[] extra,
        SolverOptions options,
        StatisticDetails? details
    )
    {
        if (below is null)
            return AtEstimate(extra, details);

        // Sums that are all the same are not zero, or this would be step 0.
        MeanModel? mean = MeanModel.TryOf(new(Sums(cut), Sample.Name), new());
        return mean is null
            ? double.PositiveInfinity
            : (extra.Length == 0 ? mean : mean.Augment(extra)).Statistic([0], options, details);
    }

    private WeightedRows Sums(double cut)
    {
        using var scratch = ScratchRows.Rent();
        Span<double> indicators = scratch.Take(rows.Rows.Count, 1)[0];
        var sums = new WeightedRows(Sample.Rows, 1);
        WriteIndicators(rows.Rows, cut, indicators);
        grouping.Sum(indicators, sums[0]);

        // A unit with just its share below has a sum of zero, whatever the rounding of that share.
        double least = Rounding * grouping.Overlap * rows.Rows.Total / Sample.Rows.Count;
        foreach (ref double sum in sums[0])
            sum = Math.Abs(sum) < least ? 0 : sum;
        return sums;
    }
}
