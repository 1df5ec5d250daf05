namespace EmpiricalLikelihood.Data;

/// <summary>
/// What was drawn independently, and so what a simulation draws again: units with frequencies, in strata that are sampled apart.
/// Nothing here says what a unit holds. That is the model's affair.
/// </summary>
internal sealed class SamplingUnits
{
    private readonly double[]? frequencies;

    /// <param name="frequencies">How often each unit occurs; null if each occurs once.</param>
    /// <param name="ends">Where each stratum ends. The next begins there.</param>
    public SamplingUnits(double[]? frequencies, int[] ends)
    {
        this.frequencies = frequencies;
        var strata = new Stratum[ends.Length];
        for (int s = 0; s < ends.Length; s++)
        {
            double size = 0;
            for (int unit = Count; unit < ends[s]; unit++)
                size += Frequency(unit);
            (strata[s], Count) = (new(Count, ends[s], size), ends[s]);
        }
        Strata = strata;
    }

    public int Count { get; }

    public IReadOnlyList<Stratum> Strata { get; }

    public double Frequency(int unit) => frequencies is null ? 1 : frequencies[unit];

    /// <summary>The units of independent samples, one after another, each in strata of its own.</summary>
    public static SamplingUnits Join(IReadOnlyList<SamplingUnits> samples)
    {
        var (frequencies, ends) = (new double[samples.Sum(sample => sample.Count)], new List<int>());
        int first = 0;
        foreach (SamplingUnits sample in samples)
        {
            for (int unit = 0; unit < sample.Count; unit++)
                frequencies[first + unit] = sample.Frequency(unit);
            ends.AddRange(sample.Strata.Select(stratum => first + stratum.End));
            first += sample.Count;
        }
        return new(frequencies, [.. ends]);
    }
}
