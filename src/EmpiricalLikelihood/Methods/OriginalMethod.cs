namespace EmpiricalLikelihood.Methods;

/// <summary>Owen's likelihood l, equations (2.1) to (2.3), which is the model itself.</summary>
internal sealed class OriginalMethod() : LikelihoodMethod("OEL")
{
    public static OriginalMethod Instance { get; } = new();

    internal override LikelihoodRatio Bind(Model model) => model;

    internal override Expansion? FixedExpansion(double sampleSize) => Expansion.One;
}
