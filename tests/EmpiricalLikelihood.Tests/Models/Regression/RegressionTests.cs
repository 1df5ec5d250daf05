using EmpiricalLikelihood.Tests.Data;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using static EmpiricalLikelihood.LikelihoodMethod;

namespace EmpiricalLikelihood.Tests.Models;

public class RegressionTests
{
    private static readonly double[][] X = Examples.X(Examples.Rows);
    private static readonly double[] Y = Examples.Y(Examples.Rows);

    [Fact]
    [Trait("Category", "Simulation")]
    public void NoSearchFindsAPointBeyondTheIntervalsOfSmallRegressions()
    {
        double critical = ChiSquared.InvCDF(1, 0.95);
        ParallelEnumerable
            .Range(0, 25)
            .ForAll(seed =>
            {
                var (x, y) = WeightSearch.Problem(seed);
                var search = new WeightSearch(x, y, critical);
                Likelihood likelihood = Likelihood.ForLinearRegression(x, y).With(Original());
                foreach (var (j, interval) in likelihood.ConfidenceIntervals().Index())
                {
                    foreach (var (side, end) in new[] { (-1, interval.Lower), (1, interval.Upper) })
                    {
                        (side * (search.Farthest(j, side, Draw.Source(seed), 10) - end) / (interval.Upper - interval.Lower))
                            .Should()
                            .BeLessThan(1e-7, $"seed {seed}");
                        likelihood.Profile(j).Statistic(end).ShouldBeNear(critical, 1e-7, because: $"seed {seed}");
                    }
                }
            });
    }

    [Fact]
    public void ASlopesProfileIsFiniteBeyondItsFirstMinimumsEnd()
    {
        Likelihood line = Likelihood
            .ForLinearRegression([1.071, 0.17, 0.519, -0.392, -0.306, 0.74], [1.162, 3.452, 1.318, 0.187, 1.862, 1.773])
            .With(Original());

        line.Profile(1)
            .Statistic(5.9653)
            .ShouldBeNear(BruteForce.Minimum(intercept => line.Statistic(intercept, 5.9653), -6, 4, 1000), 1e-6);
    }

    [Fact]
    public void ASlopesProfileGoesNoFartherThanALineThroughTwoRows()
    {
        for (int seed = 0; seed < 15; seed++)
        {
            Random random = Draw.Source(seed);
            double[] x = Draw.Vector(6 + seed, random.Gaussian),
                y = [.. x.Select(value => value + random.Skewed())];
            double steepest = x.SelectMany((a, i) => x.Take(i).Select((b, k) => (y[i] - y[k]) / (a - b))).Max();
            Likelihood slope = Likelihood.ForLinearRegression(x, y).Profile(1);
            slope.With(Original()).Statistic(slope.Estimate.Toward([steepest], 1.01)).Should().Be(double.PositiveInfinity);
            slope.Statistic(slope.Estimate.Toward([steepest], 1000)).Should().BeGreaterThan(2 * x.Length * 999 * (1 - 1e-6));
        }
    }

    [Fact]
    public void ARegressionOnOneIndicatorIsADifferenceOfMeans()
    {
        Likelihood regression = Likelihood.ForLinearRegression(Y[..20].Select((_, i) => i < 8 ? 1.0 : 0), Y[..20]).Profile(1);
        var difference = Likelihood.ForMeanDifference(Y[..8], Y[8..20]);
        LikelihoodMethod adjusted = Adjusted();
        foreach (LikelihoodMethod method in new[] { Original(), Extended(), ExtendedSecondOrder(2), Bartlett(2), adjusted })
        {
            regression.With(method).ConfidenceInterval().ShouldBeNear(difference.With(method).ConfidenceInterval(), 1e-10);

            // Far out, the adjusted statistic has a lower minimum over the intercept, which only the regression looks for.
            foreach (double theta in method == adjusted ? [1] : new[] { 1, -10, 1e4 })
            {
                regression
                    .With(method)
                    .Statistic(theta)
                    .ShouldBeNear(difference.With(method).Statistic(theta), 1e-7, because: $"{method}");
            }
        }
    }

    [Theory]
    [InlineData(1e6, 0)]
    [InlineData(1e-150, 0)]
    [InlineData(1, 1e6)]
    public void APredictorsUnitsChangeItsOwnCoefficientOnly(double scale, double offset)
    {
        double[][] moved = [.. X.Select(row => new[] { offset + scale * row[0], row[1] })];
        foreach (GlmFamily family in new[] { GlmFamily.Gaussian(), GlmFamily.Gamma(GlmLink.Log()) })
        {
            Summary before = Likelihood.ForGeneralizedLinearModel(X, Y, family).Summary(),
                after = Likelihood.ForGeneralizedLinearModel(moved, Y, family).Summary();
            for (int j = offset == 0 ? 0 : 1; j < 3; j++)
            {
                double factor = j == 1 ? scale : 1;
                after
                    .Rows[j]
                    .Interval.ShouldBeNear(before.Rows[j].Interval.Lower / factor, before.Rows[j].Interval.Upper / factor, 1e-9);
                after.Rows[j].Test.Statistic.ShouldBeNear(before.Rows[j].Test.Statistic, 1e-8);
            }
        }
    }

    [Fact]
    public void AContrastIsACoefficientOfAnotherDesignHoweverCorrelated() =>
        Likelihood
            .ForLinearRegression(X.Select(row => new[] { row[0], row[0] + 1e-7 * row[1] }), Y)
            .Profile([
                [0.0, 1, 1],
            ])
            .ConfidenceInterval()
            .ShouldBeNear(Examples.Named("Linear regression, profile").ConfidenceInterval(), 1e-7);

    [Fact]
    public void AnInterceptIsAColumnOfOnes() =>
        Likelihood
            .ForLinearRegression(X.Select(row => (double[])[.. row, 1]), Y, intercept: false)
            .ConfidenceIntervals()[2]
            .ShouldBeNear(Examples.Named("Linear regression").ConfidenceIntervals()[0], 1e-10);

    [Fact]
    public void EveryFamilyAndLinkMatchesItsEquationsWrittenOut()
    {
        (GlmLink Link, Func<double, double> Mean, Func<double, double> Slope)[] links =
        [
            (GlmLink.Identity(), eta => eta, _ => 1),
            (GlmLink.Log(), Math.Exp, Math.Exp),
            (GlmLink.Reciprocal(), eta => 1 / eta, eta => -1 / (eta * eta)),
            (GlmLink.SquareRoot(), eta => eta * eta, eta => 2 * eta),
            (GlmLink.Logit(), SpecialFunctions.Logistic, eta => SpecialFunctions.Logistic(eta) * SpecialFunctions.Logistic(-eta)),
            (GlmLink.Probit(), eta => Normal.CDF(0, 1, eta), eta => Normal.PDF(0, 1, eta)),
            (GlmLink.ComplementaryLogLog(), eta => 1 - Math.Exp(-Math.Exp(eta)), eta => Math.Exp(eta - Math.Exp(eta))),
        ];
        (Func<GlmLink, GlmFamily> Create, Func<double, double> Variance, int[] Links)[] families =
        [
            (GlmFamily.Gaussian, _ => 1, [0, 1, 2]),
            (GlmFamily.Binomial, mu => mu * (1 - mu), [0, 1, 4, 5, 6]),
            (GlmFamily.Poisson, mu => mu, [0, 1, 3]),
            (GlmFamily.Gamma, mu => mu * mu, [0, 1, 2]),
        ];
        double[][] rows = [.. Examples.Rows.Select(r => new[] { r[0], 0.01 * r[1], r[2] / (6 + r[2]) })];
        foreach (var (create, variance, usual) in families)
        {
            foreach (var (link, mean, slope) in usual.Select(k => links[k]))
            {
                var model = Likelihood.ForGeneralizedLinearModel(
                    rows.Select(r => r[0]),
                    Examples.Y(rows),
                    create(link),
                    offset: rows.Select(r => r[1])
                );
                var written = Likelihood.ForEquations(rows, Scores, [.. model.Estimate.Select(value => 1.01 * value)]);

                // Written out, the equations may have another root, whose means the family does not allow.
                foreach (LikelihoodMethod method in new[] { Extended(), Adjusted() })
                {
                    ConfidenceInterval set = written.With(method).Profile(1).ConfidenceInterval();
                    (set.HasDoubt() ? set.Pieces.Single(piece => piece.Contains(set.Estimate)) : set).ShouldBeNear(
                        model.With(method).Profile(1).ConfidenceInterval(),
                        1e-8
                    );
                }

                double[] Scores(double[] r, double[] t)
                {
                    double eta = t[0] + t[1] * r[0] + r[1],
                        score = (r[2] - mean(eta)) * slope(eta) / variance(mean(eta));
                    return [score, score * r[0]];
                }
            }
        }
    }

    [Fact]
    public void SeparationIsNamed()
    {
        double[] x = [1, 2, 3, 3, 4, 5];
        BadInputTests.Refused("y", "*separation*", () =>
            Likelihood.ForGeneralizedLinearModel(x, [0, 0, 0, 0, 1, 1], GlmFamily.Binomial())
        );
        BadInputTests.Refused("y", "*separation*", () =>
            Likelihood.ForGeneralizedLinearModel(x, [0, 0, 0, 1, 1, 1], GlmFamily.Binomial(GlmLink.Probit()))
        );
        BadInputTests.Refused("y", "*separation*", () =>
            Likelihood.ForGeneralizedLinearModel([0, 0, 0, 1, 1, 1], [0, 0, 0, 2, 1, 5], GlmFamily.Poisson())
        );
        Likelihood.ForGeneralizedLinearModel(x, [0, 1, 0, 0, 1, 1], GlmFamily.Binomial()).Estimate[1].Should().BePositive();
    }

    [Fact]
    public void BadDesignsAreRefused()
    {
        BadInputTests.Refused("y", "*60 rows*59*row 59*", () => Likelihood.ForLinearRegression(X, Y[1..]));
        BadInputTests.Refused("x", "*column 0*constant*intercept*", () =>
            Likelihood.ForLinearRegression(X.Select(r => new[] { 1, r[0] }), Y)
        );
        BadInputTests.Refused("x", "*3 rows*3 coefficients*", () => Likelihood.ForLinearRegression(X[..3], Y[..3]));
        BadInputTests.Refused("y", "*exactly*", () => Likelihood.ForLinearRegression(X, X.Select(r => 0.3 + 0.1 * r[0] - r[1])));
        BadInputTests.Refused("y", "*row 0*from 0 to 1*", () => Likelihood.ForGeneralizedLinearModel(X, Y, GlmFamily.Binomial()));
        BadInputTests.Refused("weights", "*-1 at row 0*", () =>
            Likelihood.ForLinearRegression(X, Y, weights: Y.Select(_ => -1.0))
        );
        BadInputTests.Refused("link", "*log, identity, square root*", () => GlmFamily.Poisson(GlmLink.Logit()));
        Examples
            .Named("Linear regression")
            .With(new SolverOptions(maxIterations: 1))
            .Invoking(l => l.Profile(1).ConfidenceInterval())
            .Should()
            .Throw<NonConvergenceException>();
    }

    [Fact]
    public void ASummaryIsATableAndData()
    {
        Likelihood likelihood = Examples.Named("Linear regression").WithNames("base", "dose", "age");
        Summary summary = likelihood.Summary(0.9);
        summary.Rows.Select(row => (row.Name, row.Estimate)).Should().Equal(likelihood.Names.Zip(likelihood.Estimate));
        summary.Rows[2].Test.PValue.Should().Be(likelihood.Profile(2).Test(0).PValue);
        summary
            .ToString()
            .Split(Environment.NewLine)
            .Should()
            .HaveCount(5)
            .And.ContainMatch("*Estimate*90% interval*Statistic*p-value")
            .And.ContainMatch("dose *[*, *]*");
        likelihood
            .Profile([
                [0.0, 1, -2],
            ])
            .Names.Should()
            .Equal("dose - 2 age");
        Examples.Named("Linear regression").Names.Should().Equal("intercept", "x[0]", "x[1]");
    }

    [Fact]
    public void ACategoryWithOneRowCostsOnlyItsOwnCoefficient()
    {
        double[,] x =
        {
            { 1, 0 },
            { 2, 0 },
            { 3, 0 },
            { 4, 0 },
            { 5, 0 },
            { 3, 1 },
        };
        var intervals = Likelihood.ForLinearRegression(x, [1, 3, 2, 5, 4, 9]).With(Original()).ConfidenceIntervals();
        intervals[1].ShouldBeNear(0.441689, 1.248584, 1e-6);
        intervals[2].ShouldBeNear(double.NegativeInfinity, double.PositiveInfinity, 0);
        intervals[2].Remarks.Should().ContainMatch("*fits exactly (counted from 0: 5)*category with one row*");
    }
}
