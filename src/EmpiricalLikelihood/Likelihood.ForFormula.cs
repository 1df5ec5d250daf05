namespace EmpiricalLikelihood;

public sealed partial class Likelihood
{
    /// <summary>The likelihood of a formula's least-squares coefficients. The errors' variance need not be constant.</summary>
    /// <param name="data">The columns that the formula names.</param>
    /// <param name="formula">
    /// Such as "y ~ x + group", with R's meaning of <c>+ : * / ^ - ( ) . 0 1</c>, <c>factor</c>, <c>offset</c>, <c>log</c>, <c>I</c> and
    /// back-quoted names. Ending it with "| firm" takes out each firm's means, and clusters by firm.
    /// A category's coefficients are differences from its first level.
    /// </param>
    public static Likelihood ForLinearRegression(Dataset data, string formula) =>
        ForGeneralizedLinearModel(data, formula, GlmFamily.Gaussian());

    /// <summary>The likelihood of a generalized linear model's coefficients, from a formula.</summary>
    /// <param name="data">The columns that the formula names.</param>
    /// <param name="formula">
    /// As for <see cref="ForLinearRegression(Dataset, string)"/>. A binomial response may also be <c>cbind(successes, failures)</c>,
    /// or a category of two levels, of which the first is failure.
    /// </param>
    /// <param name="family">The variance function and the link.</param>
    public static Likelihood ForGeneralizedLinearModel(Dataset data, string formula, GlmFamily family) =>
        OfFormula(data, formula, (parsed, rows) => FormulaFit.Of(parsed, rows, Guard.NotNull(family, nameof(family))));

    private static Likelihood OfFormula(Dataset data, string formula, Func<Formula, Dataset, (Subject, FormulaModel)> fit)
    {
        Formula parsed = FormulaParser.Parse(Guard.NotNull(formula, nameof(formula)), Guard.NotNull(data, nameof(data)));
        data.RequireRows(nameof(data));
        var (subject, model) = fit(parsed, data);
        return new(new(subject, Choices.Default), Array.AsReadOnly(model.Matrix.Names), model);
    }
}
