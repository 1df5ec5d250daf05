using EmpiricalLikelihood.Models;

namespace EmpiricalLikelihood.Calibrations;

/// <summary>A calibration whose reference distribution is simulated.</summary>
internal abstract record SimulationRule(string Name, SimulationPlan Plan) : CalibrationRule
{
    public sealed override string Label => Text.Of($"{Name}, {Plan.Replicates} replicates");

    /// <summary>What to add to a remark about singular replicates.</summary>
    protected virtual string SingularAdvice => "Calibration.Automatic() caps what they add.";

    /// <summary>What to add to a remark about infinite statistics.</summary>
    protected virtual string InfiniteAdvice => "LikelihoodMethod.Extended() is finite on every sample.";

    public sealed override ReferenceDistribution Bind(StatisticToCalibrate subject)
    {
        Check(subject.Model);
        StatisticToCalibrate replicate = subject with { Options = subject.Options.ForResample() };
        return new SimulatedReference(
            Plan.Within(subject.Options),
            plan => Draw(replicate, plan),
            SingularAdvice,
            InfiniteAdvice
        );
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
}
