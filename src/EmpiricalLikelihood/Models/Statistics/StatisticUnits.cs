namespace EmpiricalLikelihood.Models;

/// <summary>A statistic as a function of the sampling units' masses. Immutable.</summary>
/// <param name="Statistic">The statistic.</param>
/// <param name="Rows">Its rows of positive sampling weight.</param>
/// <param name="Grouping">Maps those to the units; null if they are the units.</param>
/// <param name="Units">The units, with their frequencies.</param>
internal sealed record StatisticUnits(WeightedStatistic Statistic, Sample Rows, Grouping? Grouping, Sample Units)
{
    /// <summary>For a resample, each unit's index among all of them.</summary>
    private int[]? Members { get; init; }

    public int Count => Units.Rows.Count;

    /// <summary>The masses at the estimate, padded. They must not be changed.</summary>
    public double[] Frequencies { get; } = FrequenciesOf(Units);

    /// <summary>The rows' weights at the estimate.</summary>
    public double[] Weights()
    {
        var weights = new double[Statistic.Rows];
        WriteWeights(Frequencies, weights);
        return weights;
    }

    /// <summary>The function from a resample's frequencies to its model, or to null.</summary>
    public Func<double[], SampleModel?> Refitter(Func<StatisticUnits, Result<SampleModel>> fit) =>
        Grouping?.KeepsSigns == false
            ? throw StatisticModel.NoStrata("in a resample")
            : frequencies =>
            {
                int[] members = Indices.Where(Count, unit => frequencies[unit] > 0);
                return fit(new(Statistic, Rows, Grouping, Units.Reweigh(frequencies)) { Members = members }).IfItExists;
            };

    /// <summary>Writes the weight of each of the statistic's rows, and returns what they summed to before that was made 1.</summary>
    public double WriteWeights(ReadOnlySpan<double> masses, double[] weights)
    {
        using ScratchRows ofUnits = ScratchRows.Rent(),
            ofRows = ScratchRows.Rent();
        if (Members is not null)
        {
            Span<double> all = ofUnits.Take(Grouping?.Count ?? Rows.Rows.Count, 1)[0];
            all.Clear();
            for (int k = 0; k < Members.Length; k++)
                all[Members[k]] = masses[k];
            masses = all;
        }

        if (Grouping is not null)
        {
            Span<double> spread = ofRows.Take(Rows.Rows.Count, 1)[0];
            Grouping.Spread(masses, spread);
            masses = spread;
        }

        double total = Kernels.Widest.Sum(masses),
            share = 1 / total;
        for (int i = 0, count = Rows.Rows.Count; i < count; i++)
            weights[Rows.Place(i)] = masses[i] * share;
        return total;
    }

    /// <summary>Writes the estimate and each unit's influence on it, whose mean under the masses is 0. Returns false if there is none.</summary>
    /// <param name="masses">The units' masses.</param>
    /// <param name="weights">Receives the rows' weights. It must be 0 for those of no sampling weight.</param>
    /// <param name="estimate">As for <see cref="WeightedStatistic.Evaluate"/>.</param>
    /// <param name="influence">Receives a column for each of its values.</param>
    public bool Linearize(ReadOnlySpan<double> masses, double[] weights, double[] estimate, WeightedRows influence)
    {
        using var scratch = ScratchRows.Rent();
        double total = WriteWeights(masses, weights);
        WeightedRows gradients =
            Count == weights.Length && Grouping is null ? influence : scratch.Take(weights.Length, estimate.Length);
        if ((Grouping?.KeepsSigns == false && weights.Min() < 0) || !Statistic.Evaluate(weights, estimate, gradients))
            return false;

        if (Statistic.DifferenceStep > 0)
            WriteDifferences(masses, estimate[0], influence);
        for (int j = 0; j < estimate.Length && Statistic.DifferenceStep == 0; j++)
        {
            double mean = Vectors.Dot(weights, gradients[j]);
            gradients.Map(j, Units.Rows.Total / total, -mean * Units.Rows.Total / total, gradients[j]);
            if (gradients != influence)
                ToUnits(gradients[j], influence[j]);
        }

        return Doubles.AreFinite(estimate)
            && Doubles.IsFinite(Kernels.Widest.Sum(influence.Values.AsSpan(0, estimate.Length * influence.Stride)));
    }

    /// <summary>The total frequency of the units that hold some rows of positive weight.</summary>
    public double CountUnitsWith(Func<int, bool> row)
    {
        var (flags, held) = (new double[Statistic.Rows], new double[Count]);
        for (int i = 0; i < flags.Length; i++)
            flags[i] = row(i) ? 1 : 0;
        ToUnits(flags, held);
        return held.Select((share, unit) => share > 0 ? Units.Rows.Weight(unit) : 0).Sum();
    }

    private static double[] FrequenciesOf(Sample units)
    {
        var masses = new double[units.Rows.Stride];
        units.Rows.CopyWeights(masses);
        return masses;
    }

    /// <summary>Maps one value for each of the statistic's rows, which it overwrites, to the units.</summary>
    private void ToUnits(Span<double> values, Span<double> destination)
    {
        using var scratch = ScratchRows.Rent();
        for (int i = 0; i < Rows.Rows.Count && !Rows.KeepsAllRows; i++)
            values[i] = values[Rows.Place(i)];

        Span<double> all = Grouping is null ? values : scratch.Take(Grouping.Count, 1)[0];
        Grouping?.Sum(values, all);
        for (int k = 0; k < Count; k++)
            destination[k] = all[Members?[k] ?? k];
    }

    /// <summary>Forward differences, one call a unit.</summary>
    private void WriteDifferences(ReadOnlySpan<double> masses, double value, WeightedRows influence)
    {
        var (moved, weights, beside) = (masses.ToArray(), new double[Statistic.Rows], new double[1]);
        for (int k = 0; k < Count; k++)
        {
            moved[k] += Statistic.DifferenceStep * Units.Rows.Total;
            WriteWeights(moved, weights);
            influence[k, 0] = Statistic.Evaluate(weights, beside, influence)
                ? (beside[0] - value) / Statistic.DifferenceStep
                : double.NaN;
            moved[k] = masses[k];
        }

        influence.Map(0, 1, -Kernels.Widest.Dot(influence[0], masses) / Units.Rows.Total, influence[0]);
    }
}
