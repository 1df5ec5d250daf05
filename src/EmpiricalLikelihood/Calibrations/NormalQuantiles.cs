using EmpiricalLikelihood.Models;
using EmpiricalLikelihood.Numerics;
using MathNet.Numerics.Distributions;

namespace EmpiricalLikelihood.Calibrations;

/// <summary>A method's quantiles for the mean of normal data, one for each rank among a plan's replicates.</summary>
internal static class NormalQuantiles
{
    /// <summary>Beyond so many rows a dimension, the statistic depends on little but the distance of the sample's mean.</summary>
    private const int SettledRows = 50;

    /// <summary>Every sample of one size shares the simulated quantiles, and so their error: they get many replicates.</summary>
    private const double Replicates = 20_000;

    /// <summary>Limits on the time that those take: the normal values drawn in all, and the replicates for each quantile.</summary>
    private const double MaxValues = 3e7,
        MaxReplicatesEach = 200;

    /// <summary>This many normal scores have the population's variance and kurtosis to a few percent.</summary>
    private const int Scores = 100;

    /// <summary>The sample has a row less for each equation that is profiled out.</summary>
    public static double[] Of(StatisticToCalibrate subject, SimulationPlan plan)
    {
        Model model = subject.Model;
        int d = model.Dimension;
        double n = Math.Max(d + 1, Math.Round(model.EffectiveSampleSize - (model.EquationCount - d)));
        subject = subject with { Method = subject.Method.ForShareOfRows(n / model.EffectiveSampleSize) };
        return n > SettledRows * (d + 1) ? Settled(subject, n, plan.Replicates) : Simulated(subject, (int)n, plan);
    }

    private static double[] Simulated(StatisticToCalibrate subject, int n, SimulationPlan plan)
    {
        double affordable = Math.Min(Replicates, MaxValues / n / subject.Model.Dimension);
        int each = (int)Doubles.Clamp(affordable / (plan.Replicates + 1), 1, MaxReplicatesEach);
        double[] values = GaussianRule.Simulate(subject, n, plan with { Replicates = each * (plan.Replicates + 1) - 1 }).Values;
        return [.. Enumerable.Range(1, plan.Replicates).Select(rank => values[rank * each - 1])];
    }

    /// <summary>
    /// The statistic of an ideal normal sample of n, at each quantile of Hotelling's distance. A normal population looks the same
    /// in every direction, so one column will do. The method sees the true n, on which its constants' effect depends.
    /// </summary>
    private static double[] Settled(StatisticToCalibrate subject, double n, int replicates)
    {
        var rows = new WeightedRows(Scores, 1);
        var weights = new double[rows.Stride];
        for (int i = 0; i < Scores; i++)
            (rows[i, 0], weights[i]) = (Normal.InvCDF(0, 1, (i + 0.5) / Scores), n / Scores);
        rows.SetWeights(weights);
        var ideal = MeanModel.Of(new(rows, nameof(rows)));
        LikelihoodRatio ratio = subject.Method.Bind(ideal);

        int d = subject.Model.Dimension;
        var values = new double[replicates];
        for (int rank = 1; rank <= replicates; rank++)
        {
            double distance = Math.Sqrt(ChiSquared.InvCDF(d, rank / (replicates + 1.0)) / (n - d));
            values[rank - 1] = ratio.Statistic(ideal.Point([1], distance), subject.Options);
        }
        Array.Sort(values);
        return values;
    }
}
