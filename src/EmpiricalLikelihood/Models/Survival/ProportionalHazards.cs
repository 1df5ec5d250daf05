namespace EmpiricalLikelihood.Models;

/// <summary>Cox's estimate with Breslow's ties, in the coordinates of a white design.</summary>
internal sealed class ProportionalHazards(RiskSets sets, Predictors predictors, double[]? offsets, string[] names)
    : WeightedStatistic(sets.Times.Length, "data", names)
{
    /// <summary>Newton's method takes under ten steps to a finite estimate.</summary>
    private const int MaxSteps = 60;

    /// <summary>After a step this short, the estimate's error is about its square.</summary>
    private const double LastStep = 1e-5;

    /// <summary>The log partial likelihood cannot show a gain below this share of it.</summary>
    private const double LikelihoodRounding = 1e-11;

    private readonly WeightedRows x = new WeightedRows().View(predictors.Columns, names.Length);

    public override double[][] Contrasts { get; } = SlopesOf(predictors, names.Length);

    public override bool Evaluate(double[] weights, double[] estimate, WeightedRows gradients)
    {
        using var fit = new PartialLikelihood(sets, x, offsets, weights);
        double[] step = new double[x.Dimension],
            information = new double[x.Dimension * x.Dimension];
        double height = fit.MoveTo(estimate);
        for (int k = 0; k < MaxSteps && fit.Differentiate(step, information); k++)
        {
            Cholesky.Solve(information, step, step);
            if (Vectors.Length(step) < LastStep)
            {
                Vectors.AddScaled(step, 1, estimate);
                fit.WriteGradients(information, gradients);
                return true;
            }

            double floor = height - LikelihoodRounding * (1 + Math.Abs(height)),
                length = LineSearch.Backtrack(0, (_, share) =>
                    (height = fit.MoveTo([.. estimate.Zip(step, (from, by) => from + share * by)])) >= floor
                    && Doubles.IsFinite(height)
                );
            Vectors.AddScaled(step, length, estimate);
            if (length == 0)
                return false;
        }

        return false;
    }

    public override string? Check(double[] weights) =>
        sets.Events.Where((isEvent, i) => isEvent && weights[i] > 0).Any()
            ? null
            : throw Failure.Degenerate("No row of positive weight has an event, so there is no hazard ratio.", Argument);

    public override string NoEstimate(double[] estimate)
    {
        double[] sizes = Array.ConvertAll(Contrasts, contrast =>
            Math.Abs(Vectors.Dot(contrast, estimate)) / Vectors.Length(contrast)
        );
        return sizes.Max() > 0
            ? $"The coefficient of {Text.List([.. Names.Where((_, j) => sizes[j] > sizes.Max() / 4)])} runs off to infinity, as for a level with no event, or a column that puts the events in their order. Merge such a level, or leave the column out."
            : $"Some combination of {Text.List(Names)} is the same for all who are at risk at each event, so it has no coefficient.";
    }

    /// <summary>The caller's slopes as functions of the white ones. The intercept, which comes first, is left out.</summary>
    private static double[][] SlopesOf(Predictors design, int p) =>
        [.. Matrices.Rows(Matrices.FromColumns(Indices.Select(p, k => design.Coefficients(Vectors.Axis(p + 1, k)))), p).Skip(1)];
}
