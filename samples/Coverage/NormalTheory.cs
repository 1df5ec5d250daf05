using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace EmpiricalLikelihood.Samples;

/// <summary>An estimate and its estimated variance.</summary>
internal readonly record struct Estimate(double Value, double Variance);

/// <summary>The usual answers to the questions of <see cref="QuestionStudy"/>. Each test is at 5%, and true if it accepts.</summary>
internal static class NormalTheory
{
    private const double Level = 0.95;

    /// <summary>The nodes of each midpoint rule in the studentized range, which give it to about 1e-4.</summary>
    private const int Nodes = 60;

    /// <summary>Both of its integrands are negligible beyond so many standard deviations.</summary>
    private const double Reach = 6;

    private static readonly double Z = Normal.InvCDF(0, 1, (1 + Level) / 2);

    public static Estimate Mean(double[] values) => new(values.Mean(), values.Variance() / values.Length);

    /// <summary>The delta method's variance, for paired values.</summary>
    public static Estimate RatioOfMeans(double[][] rows)
    {
        double denominator = rows.Average(row => row[1]),
            ratio = rows.Average(row => row[0]) / denominator;
        return new(ratio, Mean([.. rows.Select(row => (row[0] - ratio * row[1]) / denominator)]).Variance);
    }

    /// <summary>The density in the variance is estimated from the order statistics that bound the sign test's interval.</summary>
    public static Estimate Median(double[] values)
    {
        double[] sorted = [.. values.Order()];
        int n = sorted.Length,
            rank = (int)Math.Round((n + 1) / 2.0 - Math.Sqrt(n));
        double z = -Normal.InvCDF(0, 1, Binomial.CDF(0.5, n, rank - 1));
        return new(values.Median(), Math.Pow((sorted[n - rank] - sorted[rank - 1]) / (2 * z), 2));
    }

    public static Estimate Difference(Estimate control, Estimate treated) =>
        new(treated.Value - control.Value, treated.Variance + control.Variance);

    public static Estimate Lift(Estimate control, Estimate treated)
    {
        double ratio = treated.Value / control.Value;
        return new(ratio - 1, (treated.Variance + ratio * ratio * control.Variance) / (control.Value * control.Value));
    }

    public static bool Wald(Estimate estimate, double value) =>
        Math.Abs(estimate.Value - value) <= Z * Math.Sqrt(estimate.Variance);

    /// <summary>Student's test of a mean against one side.</summary>
    public static bool Student(double[] values, double mean, Alternative side)
    {
        Estimate estimate = Mean(values);
        double t = (estimate.Value - mean) / Math.Sqrt(estimate.Variance);
        return StudentT.CDF(0, 1, values.Length - 1, side == Alternative.Greater ? t : -t) <= Level;
    }

    /// <summary>Welch's analysis of variance, which for two groups is his t-test.</summary>
    public static bool Welch(double[][] groups)
    {
        Estimate[] means = Array.ConvertAll(groups, Mean);
        double k = groups.Length,
            precision = means.Sum(mean => 1 / mean.Variance),
            centre = means.Sum(mean => mean.Value / mean.Variance) / precision,
            between = means.Sum(mean => Math.Pow(mean.Value - centre, 2) / mean.Variance) / (k - 1),
            lambda = means
                .Zip(groups, (mean, group) => Math.Pow(1 - 1 / (mean.Variance * precision), 2) / (group.Length - 1))
                .Sum();
        return FisherSnedecor.CDF(k - 1, (k * k - 1) / (3 * lambda), between / (1 + 2 * (k - 2) * lambda / (k * k - 1))) <= Level;
    }

    /// <summary>Games and Howell's test that no pair of means differs.</summary>
    public static bool GamesHowell(double[][] groups)
    {
        return groups.Index().All(first => groups.Skip(first.Index + 1).All(second => Accepts(first.Item, second)));

        bool Accepts(double[] first, double[] second)
        {
            var (a, b) = (Mean(first), Mean(second));
            var (gap, variance) = Difference(a, b);
            double t = Math.Abs(gap) / Math.Sqrt(variance),
                freedom =
                    variance
                    * variance
                    / (a.Variance * a.Variance / (first.Length - 1) + b.Variance * b.Variance / (second.Length - 1));
            return t < Z || StudentizedRange(t * Math.Sqrt(2), groups.Length, freedom) <= Level;
        }
    }

    /// <summary>The distribution function: that of the range of k normal values, averaged over the estimate s of their spread.</summary>
    private static double StudentizedRange(double q, int k, double freedom)
    {
        double reach = Reach / Math.Sqrt(2 * freedom);
        return Integral(Math.Max(0, 1 - reach), 1 + reach, s => Density(s) * Range(q * s));

        double Density(double s) => 2 * freedom * s * Math.Exp(ChiSquared.PDFLn(freedom, freedom * s * s));

        double Range(double width) =>
            Integral(-Reach, Reach, z =>
                k * Normal.PDF(0, 1, z) * Math.Pow(Normal.CDF(0, 1, z + width) - Normal.CDF(0, 1, z), k - 1)
            );
    }

    private static double Integral(double from, double to, Func<double, double> function) =>
        (to - from) * Enumerable.Range(0, Nodes).Average(node => function(from + (to - from) * (node + 0.5) / Nodes));
}
