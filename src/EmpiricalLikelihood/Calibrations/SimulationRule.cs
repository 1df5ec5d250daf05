namespace EmpiricalLikelihood.Calibrations;

/// <summary>A calibration whose reference distribution is simulated.</summary>
internal abstract record SimulationRule(string Name, SimulationPlan Plan) : CalibrationRule
{
    public sealed override string Label => Text.Of($"{Name}, {Plan.Replicates} replicates");

    public sealed override ReferenceDistribution Bind(StatisticToCalibrate subject) =>
        Bind(subject with { Options = subject.Options.ForResample() }, Plan.Within(subject.Options));

    public sealed override CalibrationRule ForReplicate(long resamplingSeed, CancellationToken cancellationToken) =>
        this with
        {
            Plan = Plan with { ResamplingSeed = resamplingSeed, Scheduler = new(1, null, cancellationToken) },
        };

    /// <param name="subject">The statistic, with the options for one replicate.</param>
    /// <param name="plan">The plan, on no more threads than the likelihood allows.</param>
    protected abstract SimulatedReference Bind(StatisticToCalibrate subject, SimulationPlan plan);
}
