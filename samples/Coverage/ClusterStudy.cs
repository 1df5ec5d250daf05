using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using static EmpiricalLikelihood.Samples.Question;

namespace EmpiricalLikelihood.Samples;

/// <summary>
/// Coverage at 95% for clustered rows, beside the sandwich interval's. Half of the variance of every predictor and error is its
/// cluster's.
/// </summary>
internal static class ClusterStudy
{
    private const double Probability = 0.9;

    private static readonly int[] Counts = [10, 20, 50];

    /// <summary>The unequal sizes have a median of 5, and one in twenty is above 32.</summary>
    private static readonly (string Name, Func<Random, int> Size)[] Sizes =
    [
        ("equal", _ => 10),
        ("unequal", random => (int)Math.Ceiling(LogNormal.Sample(random, 1.5, 1.2))),
    ];

    private static readonly double Percentile = Normal.InvCDF(0, 1, Probability);

    /// <summary>Prints the tables, and says whether every target was met.</summary>
    public static bool Print(int samples) =>
        Table("a mean", 0, Mean, samples, hasTarget: true)
        & Table("a slope", 1, Slope, samples, hasTarget: true)
        & Table("a logistic coefficient", 1, Logistic, samples)
        & Table("a 90th percentile", Percentile, Quantile, samples);

    private static bool Table(string name, double truth, Func<Random, int[], Trial> draw, int samples, bool hasTarget = false) =>
        CoverageTable.Print(
            $"Clusters, {name}",
            "Sandwich",
            from sizes in Sizes
            from count in Counts
            select new Question(
                $"{count} {sizes.Name} clusters",
                [truth],
                random => draw(random, [.. Enumerable.Range(0, count).SelectMany(k => Enumerable.Repeat(k, sizes.Size(random)))]),
                hasTarget && sizes == Sizes[0] ? new(0.93, 1) : null
            ),
            samples
        );

    private static Trial Mean(Random random, int[] clusters)
    {
        double[] y = Correlated(random, clusters);
        double mean = y.Average();
        return new(
            Likelihood.ForMean(y).ClusteredBy(clusters),
            Sandwich(mean, y.Select(value => (value - mean) / y.Length), clusters)
        );
    }

    private static Trial Slope(Random random, int[] clusters)
    {
        double[] x = Correlated(random, clusters),
            y = [.. x.Zip(Correlated(random, clusters), (value, error) => value + error)];
        return Coefficient(Likelihood.ForLinearRegression(x, y), x, y, clusters, eta => (eta, 1));
    }

    /// <summary>Correlated uniform numbers decide the outcomes, so the logistic model holds for each row on its own.</summary>
    private static Trial Logistic(Random random, int[] clusters)
    {
        double[] x = Correlated(random, clusters),
            y =

            [
                .. x.Zip(Correlated(random, clusters), (value, z) =>
                    Normal.CDF(0, 1, z) < SpecialFunctions.Logistic(value) ? 1 : 0
                ),
            ];
        return Coefficient(Likelihood.ForGeneralizedLinearModel(x, y, GlmFamily.Binomial()), x, y, clusters, eta =>
            (SpecialFunctions.Logistic(eta), SpecialFunctions.Logistic(eta) * SpecialFunctions.Logistic(-eta))
        );
    }

    /// <summary>The usual interval is Woodruff's: it holds the values below which the share of the rows is near enough.</summary>
    private static Trial Quantile(Random random, int[] clusters)
    {
        double[] y = Correlated(random, clusters);
        var rows = Likelihood.ForQuantile(y, Probability);
        double Excess(double value, double cut) => ((value <= cut ? 1 : 0) - Probability) / y.Length;
        return new(
            rows.ClusteredBy(clusters),
            Sandwich(y.Sum(value => Excess(value, Percentile)), y.Select(value => Excess(value, rows.Estimate[0])), clusters)
        );
    }

    /// <summary>A slope of 1, in a model that gives a linear predictor's mean and its derivative.</summary>
    private static Trial Coefficient(Likelihood fit, double[] x, double[] y, int[] clusters, Func<double, (double, double)> model)
    {
        (double Mean, double Weight)[] fitted = Array.ConvertAll(x, value => model(fit.Estimate[0] + fit.Estimate[1] * value));
        double centre = x.Select((value, i) => value * fitted[i].Weight).Sum() / fitted.Sum(row => row.Weight),
            information = x.Select((value, i) => Math.Pow(value - centre, 2) * fitted[i].Weight).Sum();
        return new(
            fit.ClusteredBy(clusters).Profile(1),
            Sandwich(
                fit.Estimate[1] - 1,
                x.Select((value, i) => (value - centre) * (y[i] - fitted[i].Mean) / information),
                clusters
            )
        );
    }

    /// <summary>Whether an error is within the sandwich interval: with G/(G − 1) in the variance, and Student's t on G − 1.</summary>
    private static bool Sandwich(double error, IEnumerable<double> influence, int[] clusters)
    {
        double[] sums = new double[clusters[^1] + 1];
        foreach (var (cluster, value) in clusters.Zip(influence))
            sums[cluster] += value;
        double variance = sums.Sum(sum => sum * sum) * sums.Length / (sums.Length - 1);
        return StudentT.CDF(0, 1, sums.Length - 1, Math.Abs(error) / Math.Sqrt(variance)) <= 0.975;
    }

    /// <summary>Standard normal values, with a correlation of a half within each cluster.</summary>
    private static double[] Correlated(Random random, int[] clusters)
    {
        double[] shared = Many(clusters[^1] + 1, () => Normal.Sample(random, 0, 1));
        return Array.ConvertAll(clusters, cluster => (shared[cluster] + Normal.Sample(random, 0, 1)) / Math.Sqrt(2));
    }
}
