namespace EmpiricalLikelihood.Methods;

/// <summary>The original likelihood with one more row, −a·ḡ, which the modified method multiplies by exp(−D).</summary>
internal sealed class AdjustedMethod(string name, Func<Model, double> level, BartlettSource? constant = null, bool decays = false)
    : LikelihoodMethod(name)
{
    public static AdjustedMethod Default { get; } = new("AEL", UsualLevel);

    public static AdjustedMethod AtLevel(double level) =>
        new($"AEL(a = {Text.Number(level)})", _ => level) { Constants = [level] };

    public static AdjustedMethod Modified(double? level) =>
        new(level is { } a ? $"MAEL(a = {Text.Number(a)})" : "MAEL", model => level ?? UsualLevel(model), decays: true)
        {
            Constants = [level],
        };

    public static AdjustedMethod SecondOrder(BartlettSource constant) =>
        new(constant.Label("AEL2"), model => constant.For(model) / 2, constant) { Constants = [constant.Given] };

    internal override LikelihoodRatio Bind(Model model)
    {
        double a = level(model);
        return a > 0 ? model.Augment([new(Fixed: -a, Scaled: 0, decays)]) : model;
    }

    internal override string? Remark(Model model) => constant?.Remark(model);

    internal override bool ExistsFor(Model model) => model.CanAugment;

    internal override LikelihoodMethod ForShareOfRows(double share) => constant?.Times(share) is { } b ? SecondOrder(b) : this;

    private static double UsualLevel(Model model) => Math.Max(1, Math.Log(model.EffectiveSampleSize) / 2);
}
