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
        WeightedRows points = model.Rows(rows, nameof(rows));
        string response = model.Matrix.Formula.Response[0].Column;
        return Array.AsReadOnly(RowScheduler.Run(Model, points.Count, Options, (i, options) =>
            {
                var (predictors, offset) = (new double[Dimension], points[i, Dimension]);
                points.CopyRow(i, predictors);
                string name = Text.Indexed(response, i, points.Count);
                double mean = model.Family.Link.Inverse(Vectors.Dot(predictors, procedure.Estimand.Estimate) + offset);
                return new TableRow(procedure, name).Interval(level, mean, () =>
                    MeanAt(predictors, offset, level, name, options)
                );
            }));
    }

    /// <summary>For each new row, the fitted mean response, with no interval.</summary>
    /// <param name="rows">As for <see cref="Predict"/>.</param>
    /// <exception cref="NotSupportedException">There is no formula, or it absorbs a column.</exception>
    public IReadOnlyList<double> Fitted(Dataset rows)
    {
        FormulaModel model = RequireFormula("Multiply the predictors by the Estimate.");
        WeightedRows points = model.Rows(Guard.NotNull(rows, nameof(rows)), nameof(rows));
        var linear = new double[points.Stride];
        points.Combine([.. Estimate, 1], 0, linear);
        return Array.AsReadOnly([.. linear.Take(points.Count).Select(model.Family.Link.Inverse)]);
    }

    /// <summary>
    /// The likelihood of the mean fitted response over the model's rows, with a column set to each of its levels in turn. Their difference is a
    /// marginal effect, and their ratio an adjusted risk ratio or lift. It keeps the model's design, and allows for the sampling of the other predictors.
    /// </summary>
    /// <param name="column">A column that the formula's terms use: a category, or numbers of few different values.</param>
    /// <exception cref="NotSupportedException">There is no formula, it absorbs a column, or the method does not exist for a profile.</exception>
    public Likelihood AveragePredictions(string column)
    {
        FormulaModel model = RequireFormula("Use ForEquations.");
        var (subject, levels) = AveragePredictionEquations.Of(model, Guard.NotNull(column, nameof(column)));
        subject = Source.Design == Design.Simple ? subject : subject.Source.Rebuild(Source.Design);
        return new(new(subject, Choices with { Null = null }), Array.AsReadOnly(levels));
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
            string remark = $"The fitted mean is impossible: in a {family} model it must be {family.Support}. {family.Remedy}";
            provenance = provenance with { Remarks = [.. provenance.Remarks, remark] };
        }

        ValueRange[] means = family.Means(set.Select(piece => new ValueRange(piece.Lower + offset, piece.Upper + offset)), eta);
        return new(means, level, family.Link.Inverse(eta), name, provenance);
    }
}
