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

    /// <summary>A family needs a member's quantiles far into its tail, so it takes this many.</summary>
    private const int FineRanks = 19_999;

    /// <summary>The limit's tails are interpolated between so many roots, up to one whose tail is negligible.</summary>
    private const int Knots = 60;

    private const double MaxRoot = 6;

    /// <summary>The sample has a row less for each equation that is profiled out.</summary>
    public static double[] Of(StatisticToCalibrate subject, SimulationPlan plan)
    {
        Model model = subject.Model;
        int d = model.Dimension;
        double n = Math.Max(d + 1, Math.Round(model.EffectiveSampleSize - (model.EquationCount - d)));
        subject = subject with { Method = subject.Method.ForShareOfRows(n / model.EffectiveSampleSize) };
        double[] values = n > SettledRows * (d + 1) ? Settled(subject, n, plan.Replicates) : Simulated(subject, (int)n, plan);
        return new SimulatedStatistics(values, 0).For(subject.Side).Values;
    }

    /// <summary>
    /// The same for a family's largest statistic. Each is a typical member's quantile, at the tail probability that one member
    /// has there in the limit.
    /// </summary>
    public static double[] Of(FamilyToCalibrate family, SimulationPlan plan)
    {
        Model[] members = [.. family.Members.Select(member => member.Model).OrderBy(model => model.EffectiveSampleSize)];
        double[] own = Of(family.StatisticOf(members[(members.Length - 1) / 2]), plan with { Replicates = FineRanks });
        LargestNormal limit = family.Limit();
        double[] levels = [.. Enumerable.Range(0, Knots + 1).Select(knot => limit.SingleTail(KnotAt(knot)))],
            tails = [.. Enumerable.Range(0, Knots + 1).Select(knot => limit.Tail(KnotAt(knot)))];
        return [.. Enumerable.Range(1, plan.Replicates).Select(rank => OwnAt(SingleTail(1 - rank / (plan.Replicates + 1.0))))];

        double OwnAt(double tail) => own[(int)Doubles.Clamp((1 - tail) * (FineRanks + 1), 1, FineRanks) - 1];

        double KnotAt(int knot)
        {
            double root = (family.Side == 0 ? knot : 2 * knot - Knots) * MaxRoot / Knots;
            return root * Math.Abs(root);
        }

        double SingleTail(double tail)
        {
            int knot = Math.Max(1, Array.FindIndex(tails, found => found <= tail) is var first and >= 0 ? first : Knots);
            double share = Doubles.Clamp((tails[knot - 1] - tail) / (tails[knot - 1] - tails[knot]), 0, 1);
            return levels[knot - 1] + share * (levels[knot] - levels[knot - 1]);
        }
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
    public static double[] Settled(StatisticToCalibrate subject, double n, int replicates)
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
