namespace EmpiricalLikelihood.Methods;

/// <summary>The original likelihood with two more rows, −(s/D)·ḡ and (2 + s/D)·ḡ.</summary>
internal sealed class BalancedMethod(double s) : LikelihoodMethod($"BAEL(s = {Text.Number(s)})")
{
    internal override LikelihoodRatio Bind(Model model) => model.Augment([new(Fixed: 0, Scaled: -s), new(Fixed: 2, Scaled: s)]);

    internal override bool ExistsFor(Model model) => model.CanAugment;
}
