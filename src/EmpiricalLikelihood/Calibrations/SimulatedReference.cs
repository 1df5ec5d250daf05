namespace EmpiricalLikelihood.Calibrations;

/// <summary>A reference distribution that is simulated once, when it is first needed.</summary>
/// <param name="plan">The caller's choices.</param>
/// <param name="simulate">The simulation. If it throws or is cancelled, nothing is kept.</param>
/// <param name="singularAdvice">What to add to a remark about singular replicates.</param>
/// <param name="infiniteAdvice">What to add to a remark about infinite ones.</param>
internal sealed class SimulatedReference(
    SimulationPlan plan,
    Func<SimulationPlan, SimulatedStatistics> simulate,
    string singularAdvice,
    string infiniteAdvice
) : ReferenceDistribution
{
    /// <summary>Tied data gives replicates that equal the statistic. They must count however they were rounded.</summary>
    private const double Tie = 1e-10;

    /// <summary>Undoes the rounding of a level such as 0.9, which would otherwise lose a whole rank.</summary>
    private const double RankSlack = 1e-7;

    private readonly object gate = new();
    private readonly int replicates = plan.Replicates;
    private volatile SimulatedStatistics? draws;
    private int reporters;

    public override bool IsSimulated => true;

    public override int SingularResamples => Draws.Singular;

    public override string? Remark
    {
        get
        {
            int infinite = Draws.Values.Length - CountBelow(double.MaxValue);
            const string Singular = "resamples were singular, and count as the largest statistics.";
            return Draws.Remark is { } remark ? remark
                : Draws.Singular > 0 ? Text.Of($"{Draws.Singular} of {replicates} {Singular} {singularAdvice}")
                : infinite > 0 ? Text.Of($"{infinite} of {replicates} simulated statistics were infinite. {infiniteAdvice}")
                : null;
        }
    }

    private SimulatedStatistics Draws => draws ?? Simulate();

    public override double PValue(double statistic) => (1.0 + replicates - CountBelow(statistic)) / (replicates + 1);

    /// <summary>A statistic above the k-th largest replicate has a p-value of at most k/(replicates + 1).</summary>
    public override double CriticalValue(double level)
    {
        int rank = (int)Math.Min(replicates, (1 - level) * (replicates + 1) + RankSlack);
        if (rank > 0)
            return Threshold(replicates - rank);
        double needed = Math.Ceiling((1 - RankSlack) / (1 - level)) - 1;
        string fault = Text.Of($"A level of {level} needs at least {needed} replicates, and the calibration has {replicates}.");
        throw new ArgumentOutOfRangeException(nameof(level), fault);
    }

    /// <summary>
    /// A progress callback may ask this likelihood a question, from any thread. So the run that reports holds no lock, and
    /// whoever asks meanwhile gets the same statistics from a silent one.
    /// </summary>
    private SimulatedStatistics Simulate()
    {
        if (plan.Scheduler.Progress is null || Interlocked.Exchange(ref reporters, 1) == 1)
        {
            lock (gate)
                return draws ??= simulate(plan.Silent());
        }
        try
        {
            return draws ??= simulate(plan);
        }
        finally
        {
            Volatile.Write(ref reporters, 0);
        }
    }

    private double Threshold(int index) => Draws.Values[index] * (1 + Math.Sign(Draws.Values[index]) * Tie) + Tie * Tie;

    /// <summary>How many replicates are below a statistic.</summary>
    private int CountBelow(double statistic) =>
        (int)RootFinder.First(0, replicates, index => !(Threshold((int)index) < statistic));
}
