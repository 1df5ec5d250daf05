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
}
