namespace EmpiricalLikelihood.Methods;

/// <summary>A Bartlett constant that is either given or estimated from each model.</summary>
internal sealed class BartlettSource
{
    public BartlettSource(double bartlettConstant) => Given = Guard.AtLeast(bartlettConstant, 0, nameof(bartlettConstant));

    private BartlettSource() { }

    public static BartlettSource Estimated { get; } = new();

    /// <summary>Null if it is estimated.</summary>
    public double? Given { get; }

    public double For(Model model) => Given ?? model.Bartlett.Estimate;

    /// <summary>A multiple of a given constant; null if that changes nothing.</summary>
    public BartlettSource? Times(double factor) => Given is { } b && factor != 1 ? new(b * factor) : null;

    /// <summary>The paper marks an estimated constant with a star.</summary>
    public string Label(string method, double? delta = null) =>
        Given is { } b
            ? $"{method}(b = {Text.Number(b)}{(delta is { } power ? $", delta = {Text.Number(power)}" : "")})"
            : $"{method}*";

    public string? Remark(Model model) =>
        Given is null && For(model) >= model.EffectiveSampleSize
            ? $"The estimated Bartlett constant b = {Text.Number(For(model), 3)} is not below n = {Text.Number(model.EffectiveSampleSize)}, "
                + "so this result is unreliable. LikelihoodMethod.Extended() needs no constant."
            : null;
}
