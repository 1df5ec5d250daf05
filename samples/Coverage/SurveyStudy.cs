using MathNet.Numerics.Distributions;
using static EmpiricalLikelihood.Samples.Question;

namespace EmpiricalLikelihood.Samples;

/// <summary>
/// Coverage at 95% under sampling weights and strata, beside Student's interval on the design's standard error. In a stratum, x is normal
/// about the stratum's own centre, and y is x plus a skewed error. Rows of a cluster share half the variance of both.
/// </summary>
internal static class SurveyStudy
{
    /// <summary>How far the extended likelihood's coverage of a mean may fall below Student's.</summary>
    private const double MaxShortfall = 0.015;

    private const double Skew = 0.5;

    private static readonly Survey[] Surveys =
    [
        new("50 rows, lognormal weights", [new(50, 1, 0)], HasRandomWeights: true),
        new("200 rows, lognormal weights", [new(200, 1, 0)], HasRandomWeights: true),
        new("3 strata of 10, 5 and 5", [new(10, 0.7, 0), new(5, 0.2, 1), new(5, 0.1, 3)]),
        new("3 strata of 40, 20 and 20", [new(40, 0.7, 0), new(20, 0.2, 1), new(20, 0.1, 3)]),
        new(
            "15 strata of 2 clusters of 5",
            [.. Enumerable.Range(0, 15).Select(h => new Stratum(2, (h + 8) / 225.0, h / 5.0))],
            ClusterSize: 5
        ),
    ];

    /// <summary>Prints the tables, and says whether every target was met.</summary>
    public static bool Print(int samples) =>
        Table(
            "a mean",
            survey => survey.Strata.Sum(stratum => stratum.Share * stratum.Centre),
            Mean,
            samples,
            new(0, 1, IsAutomatic: false) { Shortfall = MaxShortfall }
        )
        & Table("the median of x", survey => survey.Median(), Median, samples)
        & Table("a slope", _ => 1, Slope, samples);

    private static bool Table(
        string name,
        Func<Survey, double> truth,
        Func<Survey, Row[], double, Trial> ask,
        int samples,
        Target? target = null
    ) =>
        CoverageTable.Print(
            $"Designs, {name}",
            "Student",
            from survey in Surveys
            let value = truth(survey)
            select new Question(survey.Name, [value], random => ask(survey, survey.Draw(random), value), target),
            samples
        );

    private static Trial Mean(Survey survey, Row[] rows, double truth) =>
        Student(survey, survey.Apply(Likelihood.ForMean(rows.Select(row => row.Y)), rows), truth);

    private static Trial Slope(Survey survey, Row[] rows, double truth) =>
        Student(
            survey,
            survey.Apply(Likelihood.ForLinearRegression(rows.Select(row => row.X), rows.Select(row => row.Y)), rows).Profile(1),
            truth
        );

    /// <summary>The usual interval is Woodruff's: it holds the values below which the weighted share of the rows is near enough to a half.</summary>
    private static Trial Median(Survey survey, Row[] rows, double truth)
    {
        Likelihood median = survey.Apply(Likelihood.ForQuantile(rows.Select(row => row.X), 0.5), rows);
        double share = rows.Where(row => row.X <= truth).Sum(row => row.Weight) / rows.Sum(row => row.Weight),
            error =
                survey
                    .Apply(
                        Likelihood.ForMean(
                            rows.Select(row =>
                                row.X < median.Estimate[0] ? 1
                                : row.X == median.Estimate[0] ? 0.5
                                : 0
                            )
                        ),
                        rows
                    )
                    .StandardErrors()[0];
        return new(median, IsWithin(survey, share - 0.5, error, median));
    }

    private static Trial Student(Survey survey, Likelihood fit, double truth) =>
        new(fit, IsWithin(survey, fit.Estimate[0] - truth, fit.StandardErrors()[0], fit));

    /// <summary>Weights alone are one stratum, so as in R's survey the variance has n/(n − 1), and there is a degree of freedom less.</summary>
    private static bool IsWithin(Survey survey, double miss, double error, Likelihood fit)
    {
        double n = fit.EffectiveSampleSize;
        var (degrees, factor) = survey.Strata.Length > 1 ? (n, 1) : (n - 1, Math.Sqrt(n / (n - 1)));
        return StudentT.CDF(0, 1, degrees, Math.Abs(miss) / (factor * error)) <= 0.975;
    }

    /// <param name="Units">How many rows or clusters are drawn.</param>
    /// <param name="Share">Its share of the population.</param>
    /// <param name="Centre">The mean of x.</param>
    private sealed record Stratum(int Units, double Share, double Centre);

    private sealed record Row(double X, double Y, double Weight, int Stratum, int Cluster);

    private sealed record Survey(string Name, Stratum[] Strata, int ClusterSize = 1, bool HasRandomWeights = false)
    {
        public double Median() =>
            MathNet.Numerics.FindRoots.OfFunction(
                x => Strata.Sum(stratum => stratum.Share * Normal.CDF(stratum.Centre, 1, x)) - 0.5,
                -5,
                5
            );

        public Row[] Draw(Random random) =>
            [
                .. Strata.SelectMany(
                    (stratum, h) => Enumerable.Range(0, stratum.Units).SelectMany(unit => Cluster(random, h, unit))
                ),
            ];

        public Likelihood Apply(Likelihood fit, Row[] rows)
        {
            fit = fit.WeightedBy(rows.Select(row => row.Weight));
            fit = Strata.Length == 1 ? fit : fit.StratifiedBy(rows.Select(row => row.Stratum));
            return ClusterSize == 1 ? fit : fit.ClusteredBy(rows.Select(row => row.Cluster));
        }

        private Row[] Cluster(Random random, int h, int unit)
        {
            var (ofX, ofError) = (Normal.Sample(random, 0, 1), Normal.Sample(random, 0, 1));
            return Many(ClusterSize, () =>
            {
                double x = Strata[h].Centre + Correlated(ofX),
                    error = (Math.Exp(Skew * Correlated(ofError)) - Math.Exp(Skew * Skew / 2)) / Skew;
                return new Row(
                    x,
                    x + error,
                    HasRandomWeights ? LogNormal.Sample(random, 0, 1) : Strata[h].Share / Strata[h].Units,
                    h,
                    unit
                );
            });

            double Correlated(double shared) => (shared + Normal.Sample(random, 0, 1)) / Math.Sqrt(2);
        }
    }
}
