namespace EmpiricalLikelihood.Models;

/// <summary>The mean of one of several groups, which goes on as a <see cref="BoundaryModel"/> where it shows no spread.</summary>
internal sealed class GroupMeanModel(Sample sample, Whitening white) : MeanModel(sample, white)
{
    /// <summary>A unit's sum of white deviations is rounding error if it is below this for each row.</summary>
    private const double Rounding = 1e-13;

    public static new SampleModel Of(Sample sample)
    {
        sample.RequireRowsForMean();
        return Whitening.Of(sample.Rows, out _) is { } white
            ? new GroupMeanModel(sample, white)
            : new BoundaryModel(sample, sample.Rows[0, 0], 0);
    }

    public override SampleModel Refit(Sample sample) => Of(sample);

    public override SampleModel SumWithin(Grouping grouping)
    {
        WeightedRows sums = grouping.Table(1);
        grouping.Sum(MeanRows[0], sums[0]);
        return sums.Magnitude(0) > Rounding * grouping.Sizes.Max()
            ? base.SumWithin(grouping)
            : new BoundaryModel(
                new(sums, $"{Sample.Name}, averaged within its {grouping.Units.Noun},"),
                Coordinates.Origin()[0],
                0
            );
    }
}
