namespace EmpiricalLikelihood.Models;

/// <summary>A linear regression with each group's means taken out: the within estimator of a panel. The groups are its clusters.</summary>
/// <param name="sample">The predictors, then the response.</param>
/// <param name="groups">Each row's group.</param>
/// <param name="column">The name of their column.</param>
internal sealed class Absorption(Sample sample, Labels groups, string column)
{
    /// <summary>Deviations below this share of a column's size are the rounding of its means.</summary>
    private const double Rounding = 1e-13;

    public Subject Fit() => Build(Design.Simple) with { Source = new(sample.Given, Build) };

    /// <summary>Weights change the means, so the design comes before the fit.</summary>
    private Subject Build(Design design)
    {
        const string Advice = "and there can be no blocks. Use coarser labels, or write factor(x) among the terms.";
        if (design.IsSeries || Splits(design.Clusters) || Splits(design.Strata))
        {
            string absorbs = $"The formula absorbs {Text.Quote(column)}, so each of its groups";
            throw new NotSupportedException($"{absorbs} must lie in one cluster and one stratum, {Advice}");
        }

        Sample within = sample.With(Deviations(design.WeightsOf(sample)), sample.Name);
        SampleModel model = EquationModel.Of(LinearEquations.Fitted(within, intercept: false));
        RowSource source = Subject.Of(model).Source;
        return source.Rebuild(design with { Clusters = design.Clusters ?? groups }) with { Origins = [sample] };

        bool Splits(Labels? outer) => outer is not null && groups.Within(outer) != groups;
    }

    private WeightedRows Deviations(double[]? weights)
    {
        var (deviations, sums) = (sample.Columns(0, sample.Rows.Dimension), new Clusters(groups.Codes, groups.Count, weights));
        var totals = new double[groups.Count];
        for (int j = 0; j < deviations.Dimension; j++)
        {
            // The second round takes out what rounding left of the means.
            for (int round = 0; round < 2; round++)
            {
                Span<double> values = deviations[j];
                sums.Sum(values, totals);
                for (int k = 0; k < totals.Length; k++)
                    totals[k] = sums.Sizes[k] > 0 ? totals[k] / sums.Sizes[k] : 0;
                for (int i = 0; i < deviations.Count; i++)
                    values[i] -= totals[groups.Codes[i]];
            }

            if (deviations.Magnitude(j) <= Rounding * sample.Rows.Magnitude(j))
            {
                throw Failure.Degenerate(
                    $"{(j < deviations.Dimension - 1 ? Text.Quote(sample.Parts.Predictors![j]) : sample.Parts.Response)} does not vary within the groups of {Text.Quote(column)}, which are absorbed. Leave it out or, if the bar was meant for an instrument, use ForEquations.",
                    sample.Name
                );
            }
        }

        return deviations;
    }
}
