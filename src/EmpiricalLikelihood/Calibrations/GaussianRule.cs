using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace EmpiricalLikelihood.Calibrations;

/// <summary>A method's statistic for the mean of normal data. By affine invariance its distribution depends on n and d alone.</summary>
internal sealed record GaussianRule(SimulationPlan Plan) : SimulationRule("Gaussian", Plan)
{
    /// <summary>The most statistics kept for a method, which take 16 MB, and for one distribution.</summary>
    private const int MaxKept = 2_000_000,
        MaxKeptReplicates = 100_000;

    /// <summary>Recent distributions, because a program that analyses many samples tends to meet the same sizes.</summary>
    private static readonly ConditionalWeakTable<LikelihoodMethod, ConcurrentDictionary<Key, SimulatedStatistics>> Recent = new();

    public override ReferenceDistribution Bind(FamilyToCalibrate family) => throw NoFamilies();

    protected override void Check(Model model)
    {
        const string Advice = "Use Calibration.Automatic() or Calibration.Bootstrap().";
        if (model.MeanRows is null)
            throw new NotSupportedException($"Gaussian calibration exists for a mean only. {Advice}");

        Resampler.CheckSize(model.SampleSize, Guard.MaxValues / model.Dimension);
    }

    protected override SimulatedStatistics Draw(StatisticToCalibrate subject, SimulationPlan plan) =>
        Simulate(subject, (int)Math.Round(subject.Model.EffectiveSampleSize), plan).For(subject.Side);

    /// <summary>The statistics with no sign.</summary>
    public static SimulatedStatistics Simulate(StatisticToCalibrate subject, int n, SimulationPlan plan)
    {
        subject = subject with { Side = 0 };
        var (d, options) = (subject.Model.Dimension, subject.Options);
        var key = new Key(n, d, plan.Replicates, plan.NormalSeed, options.Tolerance, options.MaxIterations);
        ConcurrentDictionary<Key, SimulatedStatistics> kept = Recent.GetOrCreateValue(subject.Method);
        plan.Scheduler.CancellationToken.ThrowIfCancellationRequested();
        if (plan.Scheduler.Progress is null && kept.TryGetValue(key, out SimulatedStatistics? known))
            return known;

        SimulatedStatistics draws = plan.Simulate(plan.NormalSeed, () =>
        {
            var (rows, storage) = (new WeightedRows(Math.Max(n, d + 1), d), new ReusableRows());
            double[] noise = new double[rows.Count * d],
                zero = new double[d];
            return (stream, _) =>
            {
                stream.NextNormals(1, noise);
                rows.SetRows(noise);
                return subject.StatisticOf(MeanModel.TryOf(new(rows, nameof(rows)), storage), zero);
            };
        });
        if (kept.Values.Sum(known => known.Values.Length) >= MaxKept)
            kept.Clear();
        return plan.Replicates <= MaxKeptReplicates ? kept[key] = draws : draws;
    }

    private readonly record struct Key(int N, int D, int Replicates, long Seed, double Tolerance, int MaxIterations);
}
