using System.Collections;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using EmpiricalLikelihood.Data;
using EmpiricalLikelihood.Models;
using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Tests.Data;

/// <summary>R's model.matrix, lm and glm, from Reference/formulas.R.</summary>
public class FormulaReferenceTests
{
    private static readonly JsonArray Cases = ReferenceFile.Read("formulas.json");

    internal static Dataset Table { get; } =
        Dataset.FromColumns([.. Cases[0].AsObject().Select(column => (column.Key, Values(column.Value)))]);

    public static TheoryData<string> Formulas => [.. Cases.Skip(1).Select(one => (string)one["formula"])];

    [Theory]
    [MemberData(nameof(Formulas))]
    public void AFormulaHasTheColumnsAndCoefficientsThatItHasInR(string formula)
    {
        JsonNode expected = Cases.Skip(1).Single(one => (string)one["formula"] == formula);
        GlmFamily family = (string)expected["family"] switch
        {
            "poisson" => GlmFamily.Poisson(),
            "binomial" => GlmFamily.Binomial(),
            "Gamma" => GlmFamily.Gamma(),
            _ => GlmFamily.Gaussian(),
        };
        var fit = Likelihood.ForGeneralizedLinearModel(Table, formula, family);
        var model = new FormulaModel(ModelMatrix.Of(FormulaParser.Parse(formula, Table), Table, "data"), family);

        fit.Names.Select(Bare).Should().Equal(expected["names"].As<string[]>().Select(Bare));
        fit.Estimate.ShouldBeNear(expected["coefficients"].As<double[]>(), 1e-8);
        WeightedRows rows = model.Rows(Table, "rows");
        foreach (var (i, predictors) in expected["firstRows"].As<double[][]>().Index())
            predictors.Select((_, j) => rows[i, j]).ShouldBeNear(predictors, 1e-13);
        fit.Fitted(Table).Take(16).ShouldBeNear(expected["fitted"].As<double[]>(), 1e-7, 1e-9);
        if (expected["errors"] is { } errors)
            fit.StandardErrors().ShouldBeNear(errors.As<double[]>(), 1e-6);
    }

    /// <summary>A name without the marks in which R's differ.</summary>
    private static string Bare(string name) => Regex.Replace(name, @"factor|[][()`]", "").ToUpperInvariant();

    private static IEnumerable Values(JsonNode column) =>
        column[0].GetValueKind() switch
        {
            JsonValueKind.String => column.As<string[]>(),
            JsonValueKind.Number => column.As<double[]>(),
            _ => column.As<bool[]>(),
        };
}
