using EmpiricalLikelihood.Models;

namespace EmpiricalLikelihood.Methods;

/// <summary>Owen's likelihood, which is the model itself.</summary>
internal sealed class OriginalMethod() : LikelihoodMethod("OEL")
{
    public static OriginalMethod Instance { get; } = new();

    internal override Surface Bind(Model model) => model;
}
