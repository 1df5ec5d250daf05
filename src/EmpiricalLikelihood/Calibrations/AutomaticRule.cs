using EmpiricalLikelihood.Models;

namespace EmpiricalLikelihood.Calibrations;

/// <summary>
/// A bootstrap, whose quantiles are kept at or above those under normal data. A plain bootstrap fails in small samples because
/// its resamples have too few different rows. For a mean, noise mends that; other models have their quantiles capped.
/// </summary>
internal sealed record AutomaticRule(SimulationPlan Plan) : SimulationRule("automatic", Plan)
{
    /// <summary>The cap, as a multiple of the quantile under normal data.</summary>
    private const double Cap = 3;

    /// <summary>The rows a dimension from which a mean's resamples are varied enough to need only the least noise.</summary>
    private const double EnoughRows = 5;

    /// <summary>The rows a dimension at which resamples say nothing of use, and are all noise.</summary>
    private const double TooFewRows = 3;

    /// <summary>Some noise always stays, so that no resample is singular.</summary>
    private const double MinNoise = 0.05;

    /// <summary>Beyond so many rows a dimension, the distribution under normal data has all but settled.</summary>
    private const int SettledRows = 50;

    /// <summary>Every sample of one size shares the normal quantiles, and so their error: they get many replicates.</summary>
    private const double NormalReplicates = 20_000;

    /// <summary>Limits on the time that those take: the normal values drawn in all, and the replicates for each quantile.</summary>
    private const double MaxNormalValues = 3e7,
        MaxReplicatesEach = 200;

    protected override SimulatedReference Bind(StatisticToCalibrate subject, SimulationPlan plan)
    {
        Resampler.CheckedSize(subject.Model.SampleSize, 1);
        return new(
            plan.Replicates,
            () => Simulate(subject, plan),
            subject.Model.MeanRows is null
                ? "The automatic rule caps what they add."
                : "LikelihoodMethod.Extended() is finite on every sample."
        );
    }

    /// <summary>The share of the variance in a mean's resamples that is noise.</summary>
    private static double NoiseShare(double rowsPerDimension) =>
        Doubles.Clamp((EnoughRows - rowsPerDimension) / (EnoughRows - TooFewRows), MinNoise, 1);

    private static SimulatedStatistics Simulate(StatisticToCalibrate subject, SimulationPlan plan)
    {
        Model model = subject.Model;
        double noise = model.MeanRows is null ? 0 : NoiseShare(model.SampleSize / model.Dimension),
            cap = noise > 0 ? double.PositiveInfinity : Cap;
        if (noise == 1)
            return new(NormalQuantiles(subject, plan), 0);

        double[] normal = NormalQuantiles(subject, plan with { Scheduler = plan.Scheduler with { Progress = null } });
        SimulatedStatistics draws =
            noise > 0 ? BootstrapRule.SimulateSmoothed(subject, plan, noise) : BootstrapRule.Simulate(subject, plan);
        return draws with
        {
            Values = [.. draws.Values.Zip(normal, (value, floor) => Math.Max(floor, cap * floor < value ? cap * floor : value))],
        };
    }

    /// <summary>
    /// One quantile a replicate, for a normal mean with a row less for each equation that is profiled out.
    /// </summary>
    private static double[] NormalQuantiles(StatisticToCalibrate subject, SimulationPlan plan)
    {
        Model model = subject.Model;
        int d = model.Dimension,
            n = (int)Math.Round(Doubles.Clamp(model.SampleSize - (model.EquationCount - d), d + 1, SettledRows * (d + 1)));
        int each = (int)
            Doubles.Clamp(Math.Min(NormalReplicates, MaxNormalValues / n / d) / (plan.Replicates + 1), 1, MaxReplicatesEach);
        double[] values = GaussianRule.Simulate(subject, n, plan with { Replicates = each * (plan.Replicates + 1) - 1 }).Values;
        return [.. Enumerable.Range(1, plan.Replicates).Select(rank => values[rank * each - 1])];
    }
}
