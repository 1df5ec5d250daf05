namespace EmpiricalLikelihood;

public sealed partial class Likelihood
{
    /// <summary>
    /// For each new row, an interval for the mean response, on the response's own scale. Each has the level on its own. They are not
    /// intervals for a single new value.
    /// </summary>
    /// <param name="rows">The formula's predictors and offsets, with no level that the model has not seen. No response is needed.</param>
    /// <param name="level">The confidence level, strictly between 0 and 1.</param>
    /// <exception cref="NotSupportedException">There is no formula, or the method does not exist for a profile.</exception>
    public IReadOnlyList<ConfidenceInterval> Predict(Dataset rows, double level = 0.95)
    {
        Guard.NotNull(rows, nameof(rows));
        Guard.Level(level, nameof(level));
        FormulaModel model = RequireFormula("Use Profile with the row's predictors as a contrast.");
        (double[] Predictors, double Offset)[] points = model.Rows(rows);
        string response = model.Matrix.Formula.Response[0].Column;
        return Array.AsReadOnly(RowScheduler.Run(Model, points.Length, Options, (i, options) =>
            {
                var (predictors, offset) = points[i];
                string name = Text.Indexed(response, i, points.Length);
                double mean = model.Family.Link.Inverse(Vectors.Dot(predictors, procedure.Estimand.Estimate) + offset);
                return new TableRow(procedure, name).Interval(level, mean, () =>
                    MeanAt(predictors, offset, level, name, options)
                );
            }));
    }

    /// <summary>The link is monotone, so it only relabels the linear predictor's set. Where it falls, the sides change places.</summary>
    private ConfidenceInterval MeanAt(double[] predictors, double offset, double level, string name, SolverOptions options)
    {
        GlmFamily family = formula!.Family;
        double eta = Vectors.Dot(predictors, procedure.Estimand.Estimate) + offset;
        Alternative side =
            Choices.Side == 0 ? Alternative
            : (Choices.Side > 0) != family.Link.Falls(eta) ? Alternative.Greater
            : Alternative.Less;

        // With no intercept, a row of zeros has no coefficient in it, and so no error.
        Procedure? linear = Array.Exists(predictors, x => x != 0)
            ? Project([predictors], Choices with { Alternative = side, Options = options })
            : null;
        var findings = new Findings();
        ValueRange[] set = linear?.Set(linear.CriticalValue(level), findings) ?? [new(0, 0)];
        Provenance provenance = (linear?.Provenance ?? procedure.Label).With(findings) with { Alternative = Alternative };
        if (!family.IsPossible(family.Link.Inverse(eta)))
        {
            provenance = provenance with
            {
                Remarks =
                [
                    .. provenance.Remarks,
                    $"The fitted mean is impossible: in a {family} model it must be {family.Support}. {family.Remedy}",
                ],
            };
        }
        return new(
            family.Means(set.Select(piece => new ValueRange(piece.Lower + offset, piece.Upper + offset)), eta),
            level,
            family.Link.Inverse(eta),
            name,
            provenance
        );
    }
}
