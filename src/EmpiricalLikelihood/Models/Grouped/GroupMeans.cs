namespace EmpiricalLikelihood.Models;

/// <summary>
/// The means of several groups of rows. They are independent samples until a cluster, a stratum or a block is said to cross them, as in a block
/// design. Then they are one model, whose units hold each group's sum and size.
/// </summary>
internal static class GroupMeans
{
    public static Subject Of(Sample sample, Labels groups)
    {
        bool isBinary = IsBinary(sample);
        WeightedRows[] tables = groups.Split(sample.Rows);
        Subject[] parts = [.. tables.Select((rows, k) => Part(new(rows, $"group {groups.Name(k)}"), isBinary))];
        RowSource[] sources = Array.ConvertAll(parts, part => part.Source);
        Subject joined = Subject.Join(parts).WithCasesAt(() => groups.Members().SelectMany(rows => rows));
        return joined with { Source = new(sample.Given, Build), Origins = [sample] };

        Subject Build(Design design) =>
            (design.IsSeries ? null : RowSource.Apart(sources, design, groups.Members()))
            ?? Crossed(sample, groups.Codes, design);
    }

    /// <summary>The first sample's mean less the second's. Each is a series of its own.</summary>
    public static Subject Difference(Sample first, Sample second)
    {
        var both = Sample.Stack(first, second);
        int d = both.Rows.Dimension;
        bool isBinary = IsBinary(both);
        double[][] contrasts = Indices.Select<double[]>(d, j => [.. Vectors.Axis(d, j), .. Vectors.Axis(d, j).Select(c => -c)]);

        // A sample may be constant, so one row will do if it occurs often enough.
        foreach (Sample sample in new[] { first, second }.Where(sample => sample.Rows.Total < d + 1))
            sample.RequireRowsForMean();

        Subject whole =
            isBinary && (IsConstant(first) || IsConstant(second))
                ? Subject.Join([Part(first, isBinary), Part(second, isBinary)]).Project(contrasts)
                : Subject.Of(DifferenceModel.Of(both));
        Model model = whole.Estimand.Model;
        return whole with { Source = new(both.Given, Build), Origins = [first, second] };

        Subject Build(Design design)
        {
            RowSource[] sources = [Part(first, isBinary).Source, Part(second, isBinary).Source];
            Subject means = RowSource.Apart(sources, design, RowSource.Consecutive(sources))
                ?? Crossed(both, Indices.Select(both.Given, row => row < first.Given ? 0 : 1), design);
            Model own = means.Estimand.Model;
            bool hasSameUnits = own.Units.Count == model.Units.Count && own.SampleSize == model.SampleSize;
            if (design.HasUnequalWeights || design.Strata is not null || !hasSameUnits)
                return means.Project(contrasts);
            return means with { Estimand = whole.Estimand, Space = whole.Space, Cases = whole.Cases };
        }
    }

    /// <summary>Ones alone are no sign of it: they may be any constant.</summary>
    private static bool IsBinary(Sample sample) =>
        sample.Rows.Dimension == 1
        && sample.Rows.Mean(0) < 1
        && Enumerable.Range(0, sample.Rows.Count).All(row => sample.Rows[row, 0] is 0 or 1);

    private static bool IsConstant(Sample binary) => binary.Rows.Mean(0) is 0 or 1;

    private static Subject Part(Sample sample, bool isBinary) =>
        Subject.Of(sample.Rows.Dimension == 1 ? GroupMeanModel.Of(sample, isBinary) : MeanModel.Of(sample));

    private static Subject Crossed(Sample sample, int[] groups, Design design)
    {
        int count = groups.Max() + 1,
            parameters = count * sample.Rows.Dimension;
        double[]? weights = design.WeightsOf(sample);
        Sample weighted = weights is null ? sample : sample.Weigh(weights);
        int[] kept = weighted.Take(groups);
        if (weights is not null && Enumerable.Range(0, count).Except(kept).ToArray() is [var empty, ..])
            throw Failure.Degenerate(Text.Of($"weights is 0 at every row of group {empty} (counted from 0)."), nameof(weights));

        var applied = new AppliedDesign(design, sample, weights, parameters, () => Deviations(weighted.Rows, kept));
        if (applied.Grouping is not { } grouping)
            return Of(sample, Labels.Of(kept)) with { Sampling = applied.Description, Remarks = applied.Remarks };
        return Subject.Of(RateEquations.Model(weighted.Rows, kept, grouping), ParameterSpace.Whole(parameters), applied);
    }

    /// <summary>Each value less its group's mean, whose autocorrelation does not hang on how the groups alternate.</summary>
    private static WeightedRows Deviations(WeightedRows values, int[] groups)
    {
        double Mean(IEnumerable<int> rows) => rows.Sum(row => values.Weight(row) * values[row, 0]) / rows.Sum(values.Weight);
        var means = Enumerable.Range(0, values.Count).GroupBy(row => groups[row]).ToDictionary(rows => rows.Key, Mean);
        var deviations = new WeightedRows(values, 1);
        for (int row = 0; row < values.Count; row++)
            deviations[row, 0] = values[row, 0] - means[groups[row]];
        return deviations;
    }
}
