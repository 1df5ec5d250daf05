namespace EmpiricalLikelihood.Models;

/// <summary>The mean of zeros and ones, which goes on as a <see cref="BoundaryModel"/> where a sample has only one of them.</summary>
internal sealed class ProportionModel(Sample sample) : MeanModel(sample, sample.Whiten())
{
    public static SampleModel Of(long successes, long trials)
    {
        var outcomes = new WeightedRows(2, 1);
        outcomes.SetRows([0, 1]);
        Sample sample = new Sample(outcomes, nameof(trials)).Reweigh([trials - successes, successes]);
        return sample.Rows.Count == 2
            ? new ProportionModel(sample)
            : new BoundaryModel(sample, sample.Rows[0, 0], ToOtherOutcome(sample.Rows[0, 0]));
    }

    public override string Name(int parameter) => "proportion";

    public override Func<double[], SampleModel?> CreateSampleRefitter()
    {
        Func<double[], SampleModel?> refit = base.CreateSampleRefitter();
        return frequencies => refit(frequencies) ?? Collapse(frequencies);
    }

    public override SampleModel Collapse(double[] frequencies) => BoundaryModel.Of(Sample, frequencies, ToOtherOutcome);

    public static double ToOtherOutcome(double outcome) => 1 - 2 * outcome;
}
