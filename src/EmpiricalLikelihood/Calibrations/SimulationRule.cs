namespace EmpiricalLikelihood.Calibrations;

/// <summary>A calibration whose reference distribution is simulated.</summary>
internal abstract record SimulationRule(string Name, SimulationPlan Plan) : CalibrationRule
{
    public sealed override string Label => Text.Of($"{Name}, {Plan.Replicates} replicates");

    /// <summary>What to add to a remark about singular replicates.</summary>
    protected virtual string SingularAdvice => "Calibration.Automatic() caps what they add.";

    /// <summary>What to add to a remark about infinite statistics.</summary>
    protected virtual string InfiniteAdvice => "LikelihoodMethod.Extended() is finite on every sample.";

    public override ReferenceDistribution Bind(StatisticToCalibrate subject)
    {
        Check(subject.Model);
        StatisticToCalibrate replicate = subject with { Options = subject.Options.ForResample() };
        return Reference(subject.Options, plan => Draw(replicate, plan));
    }

    public override ReferenceDistribution Bind(FamilyToCalibrate family)
    {
        Check(family.Whole.Model);
        FamilyToCalibrate replicate = family with { Options = family.Options.ForResample() };
        return Reference(family.Options, plan => Draw(replicate, plan));
    }

    public sealed override CalibrationRule ForReplicate(long resamplingSeed, CancellationToken cancellationToken) =>
        this with
        {
            Plan = Plan with { ResamplingSeed = resamplingSeed, Scheduler = new(1, null, cancellationToken) },
        };

    /// <summary>Refuses a model that cannot be simulated.</summary>
    protected virtual void Check(Model model) => Resampler.CheckSize(model.SampleSize);

    /// <param name="subject">The statistic, with the options for one replicate.</param>
    /// <param name="plan">The plan, on no more threads than the likelihood allows.</param>
    protected abstract SimulatedStatistics Draw(StatisticToCalibrate subject, SimulationPlan plan);

    /// <summary>The same for a family's largest statistic.</summary>
    protected virtual SimulatedStatistics Draw(FamilyToCalibrate family, SimulationPlan plan) => throw NoFamilies();

    private SimulatedReference Reference(SolverOptions options, Func<SimulationPlan, SimulatedStatistics> draw) =>
        new(Plan.Within(options), draw, SingularAdvice, InfiniteAdvice);
}
