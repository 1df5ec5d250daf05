using EmpiricalLikelihood.Models;

namespace EmpiricalLikelihood.Calibrations;

/// <summary>
/// A bootstrap, whose quantiles are kept at or above those under normal data. A plain bootstrap fails in small samples because
/// its resamples have too few different rows. For a mean, noise mends that; other models have their quantiles capped.
/// </summary>
internal static class AutomaticRule
{
    /// <summary>The cap, as a multiple of the quantile under normal data.</summary>
    private const double Cap = 3;

    public static ReferenceDistribution Bind(StatisticToCalibrate subject, SimulationPlan plan)
    {
        Resampler.Size(subject.Model.SampleSize, 1);
        return new SimulatedReference(
            plan.Replicates,
            () => Run(subject, plan),
            subject.Model.MeanRows is null
                ? "The automatic rule caps what they add."
                : "LikelihoodMethod.Extended() is finite on every sample."
        );
    }

    /// <summary>
    /// The share of noise in a mean's resamples: a twentieth while there are 5 rows a dimension, and all at 3 or fewer.
    /// </summary>
    private static double Noise(double rowsPerDimension) => Doubles.Clamp((5 - rowsPerDimension) / 2, 0.05, 1);

    private static SimulatedStatistics Run(StatisticToCalibrate subject, SimulationPlan plan)
    {
        Model model = subject.Model;
        double noise = model.MeanRows is null ? 0 : Noise(model.SampleSize / model.Dimension),
            cap = noise > 0 ? double.PositiveInfinity : Cap;
        if (noise == 1)
            return new(NormalQuantiles(subject, plan), 0);

        double[] normal = NormalQuantiles(subject, plan with { Scheduler = plan.Scheduler with { Progress = null } });
        SimulatedStatistics draws =
            noise > 0 ? BootstrapSimulation.RunSmoothed(subject, plan, noise) : BootstrapSimulation.Run(subject, plan);
        return draws with
        {
            Values = [.. draws.Values.Zip(normal, (value, floor) => Math.Max(floor, cap * floor < value ? cap * floor : value))],
        };
    }

    /// <summary>
    /// One quantile a replicate, for a normal mean with a row less for each equation that is profiled out. Every sample of this
    /// size shares them, and so would share their error: they come from up to 20,000 replicates.
    /// </summary>
    private static double[] NormalQuantiles(StatisticToCalibrate subject, SimulationPlan plan)
    {
        // Beyond 50 rows a dimension the distribution has all but settled.
        Model model = subject.Model;
        int d = model.Dimension,
            n = (int)Math.Round(Doubles.Clamp(model.SampleSize - (model.EquationCount - d), d + 1, 50 * (d + 1)));
        int each = (int)Doubles.Clamp(Math.Min(20_000, 3e7 / n / d) / (plan.Replicates + 1), 1, 200);
        double[] values = GaussianSimulation.Run(subject, n, plan with { Replicates = each * (plan.Replicates + 1) - 1 }).Values;
        return [.. Enumerable.Range(1, plan.Replicates).Select(rank => values[rank * each - 1])];
    }
}
