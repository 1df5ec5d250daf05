namespace EmpiricalLikelihood.Data;

/// <summary>What a regression's errors call its parts.</summary>
/// <param name="Predictors">The names of a formula's columns; null for a table x, whose columns have only indices.</param>
/// <param name="Response">The response's name.</param>
/// <param name="ResponseArgument">The argument that it came in.</param>
internal sealed record RegressionNames(string[]? Predictors, string Response, string ResponseArgument)
{
    public static RegressionNames OfArrays { get; } = new(null, "y", "y");

    /// <summary>Names the levels of a formula's categories that have no row but these, which are counted as given.</summary>
    public Func<IEnumerable<int>, string[]> LevelsWithin { get; init; } = _ => [];
}
