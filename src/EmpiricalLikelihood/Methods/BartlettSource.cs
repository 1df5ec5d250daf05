namespace EmpiricalLikelihood.Methods;

/// <summary>A Bartlett constant that is either given or estimated from each model.</summary>
internal sealed class BartlettSource
{
    private readonly double? given;

    public BartlettSource(double bartlettConstant) => given = Guard.AtLeast(bartlettConstant, 0, nameof(bartlettConstant));

    private BartlettSource() { }

    public static BartlettSource Estimated { get; } = new();

    public double For(Model model) => given ?? model.Bartlett.Estimate;

    /// <summary>A multiple of a given constant; null if that changes nothing.</summary>
    public BartlettSource? Times(double factor) => given is { } b && factor != 1 ? new(b * factor) : null;

    /// <summary>The paper marks an estimated constant with a star.</summary>
    public string Label(string method) => given is { } b ? $"{method}(b = {Text.Number(b)})" : $"{method}*";

    public string? Remark(Model model) =>
        given is null && For(model) >= model.EffectiveSampleSize
            ? $"The estimated Bartlett constant b = {Text.Number(For(model), 3)} is not below n = {Text.Number(model.EffectiveSampleSize)}, "
                + "so this result is unreliable. LikelihoodMethod.Extended() needs no constant."
            : null;
}
