namespace EmpiricalLikelihood.Samples;

/// <summary>One sample's likelihood, and whether the usual method covers the true value on that sample.</summary>
internal sealed record Trial(Likelihood Likelihood, bool UsualCovers);

/// <summary>A population, and what is asked of it.</summary>
/// <param name="Name">For the table.</param>
/// <param name="TrueValue">The answer in the population.</param>
/// <param name="Draw">Draws one sample.</param>
/// <param name="Target">What its coverage must be, if anything.</param>
internal sealed record Question(string Name, double[] TrueValue, Func<Random, Trial> Draw, Target? Target = null)
{
    public static T[] Many<T>(int count, Func<T> draw) => [.. Enumerable.Range(0, count).Select(_ => draw())];
}

/// <summary>A range for the extended likelihood's coverage, under automatic calibration or else chi-square.</summary>
internal sealed record Target(double Least, double Most, bool IsAutomatic = true)
{
    /// <summary>If set, the target is instead to fall no further than this below the usual method.</summary>
    public double? Shortfall { get; init; }

    public bool IsMet(double usual, double chiSquare, double automatic) =>
        (IsAutomatic ? automatic : chiSquare) is var coverage && coverage >= (usual - Shortfall ?? Least) && coverage <= Most;

    public override string ToString() =>
        (IsAutomatic ? "" : "EEL ") + (Shortfall is null ? $"{Least:0.###} to {Most:0.###}" : $"at most {Shortfall} lower");
}
