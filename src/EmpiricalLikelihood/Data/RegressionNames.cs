namespace EmpiricalLikelihood.Data;

/// <summary>What a regression's errors call its parts.</summary>
/// <param name="Predictors">The names of a formula's columns; null for a table x, whose columns have only indices.</param>
/// <param name="Response">The response's name.</param>
/// <param name="ResponseArgument">The argument that it came in.</param>
internal sealed record RegressionNames(string[]? Predictors, string Response, string ResponseArgument)
{
    public static RegressionNames OfArrays { get; } = new(null, "y", "y");

    /// <summary>Gives a formula's categories, each with the labels of all the rows given.</summary>
    public Func<IEnumerable<(string Column, Labels Labels)>> Categories { get; init; } = () => [];

    /// <summary>For each predictor, how far single precision may have moved its values; empty if it has moved none.</summary>
    public double[] Rounding { get; init; } = [];

    /// <summary>Names the levels that have none of some rows, which are counted as given.</summary>
    public string[] LevelsWithout(IEnumerable<int> rows) =>
        [
            .. from category in Categories()
            from code in Enumerable.Range(0, category.Labels.Count).Except(rows.Select(row => category.Labels.Codes[row]))
            select Text.Quote($"{category.Column}[{category.Labels.Name(code)}]"),
        ];

    /// <summary>If each level of a category is in one cluster, how to absorb it, with a space before; otherwise null.</summary>
    public string? AdviceOnAbsorbing(Labels clusters) =>
        Categories().FirstOrDefault(category => category.Labels.Within(clusters) == category.Labels).Column is { } column
            ? $" Each level of {Text.Quote(column)} is in one cluster. In a linear regression, absorb it: take it out of the terms, and end the formula with \"| {column}\"."
            : null;
}
