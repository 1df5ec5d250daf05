namespace EmpiricalLikelihood.Models;

/// <summary>The mean of a group of one row, which has a value but no spread.</summary>
internal sealed class LoneValueModel(Sample sample)
    : UndeterminedModel(sample, BoundaryModel.CoordinatesOf(sample.Rows[0, 0], 0, 1))
{
    public override string Reason => $"There is only one value in {Sample.Name}, which says nothing of its error.";

    public override SampleModel Project(double[][] contrasts) =>
        contrasts[0][0] == 0 ? throw DependentContrast(0) : new LoneValueModel(Sample.Project(contrasts));

    public override SampleModel Refit(Sample sample) => this;

    public override SampleModel SumWithin(Grouping grouping) => this;

    public override Func<double[], SampleModel?> CreateSampleRefitter() => _ => this;
}
