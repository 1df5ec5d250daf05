namespace EmpiricalLikelihood.Tests.Data;

public class AveragePredictionTests
{
    /// <summary>x, the treatment, an exposure and a response between 0 and 1.</summary>
    private static readonly double[][] Rows =
    [
        .. Examples.Rows.Select(
            (row, i) => new[] { row[0], i % 2, 2 + Math.Sin(i), 1 / (1 + Math.Exp(2 - row[2] / 2 - i % 2 / 2.0)) }
        ),
    ];

    private static readonly Dataset Table = Dataset.FromRecords(
        Rows.Select(row => new
        {
            x = row[0],
            t = row[1],
            e = row[2],
            y = row[3],
        })
    );

    [Theory]
    [InlineData("Gaussian", "y ~ x + t")]
    [InlineData("Gaussian", "y ~ x * t")]
    [InlineData("Poisson", "y ~ x + t + offset(log(e))")]
    [InlineData("Binomial", "y ~ x + t")]
    [InlineData("Gamma", "y ~ x * factor(t)")]
    public void TheyAreTheStackedEquationsWrittenByHand(string name, string formula)
    {
        GlmFamily family = name switch
        {
            "Gaussian" => GlmFamily.Gaussian(),
            "Poisson" => GlmFamily.Poisson(),
            "Binomial" => GlmFamily.Binomial(),
            _ => GlmFamily.Gamma(GlmLink.Log()),
        };
        Likelihood fit = Likelihood.ForGeneralizedLinearModel(Table, formula, family),
            averages = fit.AveragePredictions("t");
        int p = fit.Dimension;
        Likelihood byHand = Likelihood.ForEquations(Rows, Stacked, [.. fit.Estimate, .. averages.Estimate]).Profile(p, p + 1);

        averages.Names.Should().Equal("0", "1");
        averages.Estimate[1].ShouldBeNear(fit.Fitted(Table.With("t", Rows.Select(_ => 1))).Average(), 1e-12);
        ShouldAgree(averages, byHand);
        ShouldAgree(Surveyed(averages), Surveyed(byHand));
        ShouldAgree(Surveyed(fit).AveragePredictions("t"), Surveyed(averages));
        Likelihood effect = averages.Profile(m => m[1] - m[0]);
        effect.With(Calibration.Automatic(99)).ConfidenceInterval().ShouldBeNear(effect.ConfidenceInterval(), 0.25);

        double[] Stacked(double[] row, double[] theta)
        {
            double Mean(double t) =>
                theta[0] + theta[1] * row[0] + t * (theta[2] + (p > 3 ? theta[3] * row[0] : 0)) is var eta && name == "Gaussian"
                    ? eta
                : name == "Binomial" ? 1 / (1 + Math.Exp(-eta))
                : Math.Exp(eta) * (name == "Poisson" ? row[2] : 1);
            double untreated = Mean(0),
                treated = Mean(1),
                own = row[1] == 0 ? untreated : treated,
                score = (row[3] - own) / (name == "Gamma" ? own : 1);
            double[] g = [score, score * row[0], score * row[1], score * row[0] * row[1], 0, 0];
            (g[p], g[p + 1]) = (untreated - theta[p], treated - theta[p + 1]);
            return g[..(p + 2)];
        }

        static Likelihood Surveyed(Likelihood plain) =>
            plain
                .WeightedBy(Rows.Select((row, i) => i % 9 == 0 ? 0 : row[2]))
                .StratifiedBy(Rows.Select((_, i) => i / 30))
                .ClusteredBy(Rows.Select((_, i) => i / 2));

        static void ShouldAgree(Likelihood actual, Likelihood expected)
        {
            foreach (
                Func<double[], double> function in new Func<double[], double>[] { m => m[0], m => m[1] - m[0], m => m[1] / m[0] }
            )
            {
                actual.Profile(function).ConfidenceInterval().ShouldBeNear(expected.Profile(function).ConfidenceInterval(), 1e-6);
                actual.Profile(function).StandardErrors().ShouldBeNear(expected.Profile(function).StandardErrors(), 1e-6);
            }
        }
    }

    [Fact]
    public void WithNoOtherPredictorTheyAreTheGroupsMeans() =>
        Likelihood
            .ForGeneralizedLinearModel(Table, "y ~ t", GlmFamily.Binomial())
            .AveragePredictions("t")
            .With(LikelihoodMethod.Original())
            .Profile(m => m[1] / m[0])
            .ConfidenceInterval()
            .ShouldBeNear(
                Likelihood
                    .ForGroupMeans(Table.Numbers("y"), Table.Labels("t"))
                    .With(LikelihoodMethod.Original())
                    .Profile(m => m[1] / m[0])
                    .ConfidenceInterval(),
                1e-7
            );

    [Fact]
    public void AColumnMustBeInTheFormulaAndHaveFewValues()
    {
        var fit = Likelihood.ForLinearRegression(Table, "y ~ x + t");

        BadInputTests.Refused("column", "*no term*", () => fit.AveragePredictions("e"));
        BadInputTests.Refused("column", "*60 different numbers*", () => fit.AveragePredictions("x"));
    }
}
