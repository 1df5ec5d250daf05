namespace EmpiricalLikelihood.Models;

/// <summary>The mean of one of several groups, which goes on as a <see cref="BoundaryModel"/> where it shows no spread.</summary>
/// <param name="sample">The group's rows.</param>
/// <param name="white">The same, whitened.</param>
/// <param name="isBinary">Whether every group's values are all 0 or 1, so that a constant one is a proportion.</param>
internal sealed class GroupMeanModel(Sample sample, Whitening white, bool isBinary) : MeanModel(sample, white)
{
    /// <summary>A unit's sum of white deviations is rounding error if it is below this for each row.</summary>
    private const double Rounding = 1e-13;

    public static SampleModel Of(Sample sample, bool isBinary) =>
        sample.Rows.Count == 1 && (sample.Rows.Total < 2 || sample.HasSamplingWeights) ? new LoneValueModel(sample)
        : Whitening.Of(sample.Rows, out _) is { } white ? new GroupMeanModel(sample, white, isBinary)
        : new BoundaryModel(sample, sample.Rows[0, 0], Reach(sample.Rows[0, 0], isBinary));

    public override SampleModel Collapse(double[] frequencies) =>
        BoundaryModel.Of(Sample, frequencies, value => Reach(value, isBinary));

    public override SampleModel Refit(Sample sample) => Of(sample, isBinary);

    public override SampleModel SumWithin(Grouping grouping)
    {
        WeightedRows sums = grouping.Table(1);
        grouping.Sum(MeanRows[0], sums[0]);
        if (sums.Magnitude(0) > Rounding * grouping.Sizes.Max())
            return base.SumWithin(grouping);
        var averaged = new Sample(sums, $"{Sample.Name}, averaged within its {grouping.Units.Noun},");
        return new BoundaryModel(averaged, Coordinates.Origin()[0], 0);
    }

    private static double Reach(double value, bool isBinary) => isBinary ? ProportionModel.ToOtherOutcome(value) : 0;
}
