namespace EmpiricalLikelihood.Models;

/// <summary>Parameters that have an estimate, although the data rule out no value of some.</summary>
internal abstract class UndeterminedModel(Sample sample, WhiteCoordinates coordinates) : SampleModel(sample, coordinates)
{
    public override bool IsUndetermined => true;

    public override string Remark => $"{Reason} Its interval is the whole line, and its test accepts every value.";

    /// <summary>Why, as a sentence.</summary>
    public abstract string Reason { get; }

    public override double Statistic(ReadOnlySpan<double> theta, SolverOptions options, StatisticDetails? details = null) =>
        FindOnRay(theta, RayTarget.At(0), options, details).Value;

    public override RayPoint FindOnRay(
        ReadOnlySpan<double> direction,
        in RayTarget target,
        SolverOptions options,
        StatisticDetails? details = null
    )
    {
        const string Advice = "Use Profile to leave it out, or Summary.";
        if (Dimension > 1)
            throw new NotSupportedException($"{Reason} There is no joint test or region with it. {Advice}");
        details?.SetGradient(stackalloc double[] { 0 });
        if (details is { WantsWeights: true })
        {
            details.Weights = [.. Enumerable.Range(0, Sample.Rows.Count).Select(i => Sample.Rows.Weight(i) / SampleSize)];
            details.Multiplier = new double[EquationCount];
        }
        return target.OnPlateau(0);
    }

    public override LikelihoodRatio Augment(PseudoRow[] extra) => this;
}
