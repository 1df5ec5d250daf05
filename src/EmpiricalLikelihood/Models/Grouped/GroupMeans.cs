namespace EmpiricalLikelihood.Models;

/// <summary>
/// The means of several groups of rows. They are independent samples until a cluster or a block is said to cross them, as in a block
/// design. Then they are one model, whose units hold each group's sum and size.
/// </summary>
internal static class GroupMeans
{
    public static Subject Of(Sample sample, Labels groups)
    {
        Subject[] parts = [.. groups.Split(sample.Rows).Select((rows, k) => Part(new(rows, $"group {groups.Name(k)}")))];
        RowSource[] sources = Array.ConvertAll(parts, part => part.Source);
        return Subject.Join(parts).WithCasesAt(() => groups.Members().SelectMany(rows => rows)) with
        {
            Source = new(sample.Given, dependence =>
                (dependence is InClusters ? RowSource.Apart(sources, dependence, groups.Members()) : null)
                ?? Crossed(sample, groups.Codes, dependence)
            ),
        };
    }

    /// <summary>The first sample's mean less the second's. Each is a series of its own.</summary>
    public static Subject Difference(Sample first, Sample second)
    {
        var model = DifferenceModel.Of(first, second);
        int d = model.Dimension;
        var whole = Subject.Of(model, ParameterSpace.Whole(d));
        double[][] contrasts =
        [
            .. Enumerable.Range(0, d).Select(j => (double[])[.. Vectors.Axis(d, j), .. Vectors.Axis(d, j).Select(c => -c)]),
        ];
        return whole with { Source = whole.Source with { Rebuild = Rebuild } };

        Subject Rebuild(Dependence dependence)
        {
            RowSource[] sources = [Part(first).Source, Part(second).Source];
            Subject means = RowSource.Apart(sources, dependence, RowSource.Consecutive(sources))
                ?? Crossed(
                    model.Sample,
                    [.. Enumerable.Range(0, model.Units.Count).Select(row => row < first.Rows.Count ? 0 : 1)],
                    dependence
                );
            bool isSame =
                means.Estimand.Model.Units.Count == model.Units.Count && means.Estimand.Model.SampleSize == model.SampleSize;
            return isSame
                ? means with
                {
                    Estimand = whole.Estimand,
                    Space = whole.Space,
                    Cases = whole.Cases,
                }
                : means.Project(contrasts);
        }
    }

    private static Subject Part(Sample sample) =>
        Subject.Of(
            sample.Rows.Dimension == 1 ? GroupMeanModel.Of(sample) : MeanModel.Of(sample),
            ParameterSpace.Whole(sample.Rows.Dimension)
        );

    private static Subject Crossed(Sample sample, int[] groups, Dependence dependence)
    {
        int parameters = (groups.Max() + 1) * sample.Rows.Dimension;
        Design design = dependence.For(sample, parameters, () => Deviations(sample.Rows, groups));
        if (design.Grouping is not null)
        {
            return Subject.Grouped(
                RateEquations.Model(sample.Rows, groups, design.Grouping),
                ParameterSpace.Whole(parameters),
                design
            );
        }
        return Of(sample, Labels.Read(groups, nameof(groups), groups.Length, sample.Name)) with
        {
            Source = RowSource.Used,
            Sampling = design.Description,
            Remarks = design.Remark is null ? [] : [design.Remark],
        };
    }

    /// <summary>Each value less its group's mean, whose autocorrelation does not hang on how the groups alternate.</summary>
    private static WeightedRows Deviations(WeightedRows values, int[] groups)
    {
        Dictionary<int, double> means = Enumerable
            .Range(0, values.Count)
            .GroupBy(row => groups[row])
            .ToDictionary(rows => rows.Key, rows => rows.Average(row => values[row, 0]));
        var deviations = new WeightedRows(values.Count, 1);
        for (int row = 0; row < values.Count; row++)
            deviations[row, 0] = values[row, 0] - means[groups[row]];
        return deviations;
    }
}
