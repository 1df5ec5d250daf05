using EmpiricalLikelihood.Models;

namespace EmpiricalLikelihood.Methods;

/// <summary>The original likelihood with two more rows, −(s/D)·ḡ and (2 + s/D)·ḡ.</summary>
internal sealed class BalancedMethod(double scale) : LikelihoodMethod($"BAEL(s = {Text.Number(scale)})")
{
    internal override LikelihoodRatio Bind(Model model) => model.Augment([new(0, -scale), new(2, scale)]);
}
