namespace EmpiricalLikelihood.Models;

/// <summary>Reads a Cox model from a formula and a dataset.</summary>
internal static class HazardsFit
{
    public static (Subject Subject, FormulaModel Model) Of(Formula formula, Dataset data) =>
        formula is { IsSurvival: true, Absorbed: null, Terms.Length: > 0 }
            ? FormulaChecks.Explaining(formula, data, matrix => Fit(matrix, data))
            : throw Formula.Refusal(
                $"must be like \"Surv(time, event) ~ a + b\" or \"Surv(entry, exit, event) ~ a + b\", with at least one term and no bar."
            );

    private static (Subject, FormulaModel) Fit(ModelMatrix matrix, Dataset data)
    {
        var (values, response, p) = (new VariableValues(data, nameof(data)), matrix.Formula.Response, matrix.Names.Length);
        double[] events = values.Numbers(response[^1]);
        if (Array.FindIndex(events, code => code is not (0 or 1)) is var row and >= 0)
        {
            const string Advice =
                " An event column must be Boolean, or 1 for an event and 0 for a censoring. Add such a column with Dataset.With.";
            throw data.Refusal(response[^1].Column, nameof(data), $"has {Text.Number(events[row])}", row, Advice);
        }

        var sets = new RiskSets(
            values.Numbers(response[^2]),
            Array.ConvertAll(events, code => code == 1),
            response.Length > 2 ? values.Numbers(response[0]) : null,
            (column, fault, place, advice) => data.Refusal(response[^(column + 2)].Column, nameof(data), fault, place, advice)
        );
        var table = new WeightedRows(data.RowCount, p);
        matrix.Write(values, table);
        var sample = new Sample(table, nameof(data))
        {
            Parts = new(matrix.Names, "the time", nameof(data)) { Rounding = FormulaChecks.Rounding(matrix, data) },
        };
        Predictors design = Predictors.Of(sample, p, intercept: true, spare: 0).Value;
        var statistic = new ProportionalHazards(sets, design, values.Sum(matrix.Formula.Offsets), matrix.Names);
        Subject subject = new StatisticSubject(statistic, ParameterSpace.Whole(p)).Of(sample);
        return (subject.Remarking([.. FormulaChecks.Remarks(matrix, data)]), new(matrix, GlmFamily.Gaussian()));
    }
}
