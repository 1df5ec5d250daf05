namespace EmpiricalLikelihood.Models;

/// <summary>Puts a statistic of the weights under a design. <c>model</c> makes the units' model, if it is not the statistic's own.</summary>
internal sealed class StatisticSubject(
    WeightedStatistic statistic,
    ParameterSpace space,
    Func<StatisticUnits, Result<SampleModel>>? model = null
)
{
    /// <summary>With no derivatives, a step takes a call for each unit, and so time as the square of their number.</summary>
    public const int MaxUnitsToDifference = 5_000;

    private readonly Sample rows = new(new(statistic.Rows, 0), statistic.Argument);

    /// <param name="data">The caller's columns, by which two likelihoods are known to share rows.</param>
    public Subject Of(params Sample[] data) =>
        Build(Design.Simple) with
        {
            Source = new(statistic.Rows, design => Build(design) with { Origins = data }),
            Origins = data.Length > 0 ? data : [rows],
        };

    public static ArgumentException TooManyUnits(int count) =>
        Failure.Argument(
            "gradient",
            $"With no gradient, each step calls the statistic once for each of {count} units. The limit is {MaxUnitsToDifference} rows or clusters, in under {CallersStatistic.MaxRows} rows: give a gradient."
        );

    private Subject Build(Design design)
    {
        double[]? weights = design.WeightsOf(rows);
        Sample kept = weights is null ? rows : rows.Weigh(weights);
        var plain = new StatisticUnits(statistic, kept, null, kept);
        double[] start = plain.Weights();
        string? remark = statistic.Check(start);

        var applied = new AppliedDesign(design, rows, weights, statistic.Names.Length, () => Values(plain));
        StatisticUnits units = applied.Grouping is { } grouping ? new(statistic, kept, grouping, grouping.Units) : plain;

        // Clusters may still be named, and bring the units within the limit.
        if (statistic.DifferenceStep > 0 && units.Count > MaxUnitsToDifference)
        {
            var value = new double[1];
            statistic.Evaluate(start, value, new());
            var lone = new LoneValueModel(new(InputReader.Read(value, rows.Name), rows.Name));
            return Subject.Of(lone, space, applied) with { Fault = () => TooManyUnits(units.Count), Cases = null };
        }

        SampleModel fitted = (model?.Invoke(units) ?? StatisticModel.Of(units)).Value;
        Subject subject = Subject.Of(fitted, space, applied).Remarking(remark) with { ClampsFunctions = fitted.Dimension == 1 };
        return fitted is BoundaryModel ? subject with { Cases = null } : subject;
    }

    /// <summary>The rows' influence values, which stand for estimating values in the choice of a block's length.</summary>
    private WeightedRows Values(StatisticUnits plain)
    {
        var influence = new WeightedRows(plain.Units.Rows, statistic.Names.Length);
        return statistic.DifferenceStep > 0 && plain.Count > MaxUnitsToDifference ? throw TooManyUnits(plain.Count)
            : plain.Linearize(plain.Frequencies, new double[statistic.Rows], new double[influence.Dimension], influence)
                ? influence
            : throw Failure.Degenerate(statistic.NoEstimate(new double[influence.Dimension]), statistic.Argument);
    }
}
