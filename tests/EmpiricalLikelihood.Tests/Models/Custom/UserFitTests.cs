using EmpiricalLikelihood.Tests.Data;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using static EmpiricalLikelihood.LikelihoodMethod;

namespace EmpiricalLikelihood.Tests.Models;

/// <summary>The estimate of a caller's equations is one, or else there is an error that says why not.</summary>
public class UserFitTests
{
    [Theory]
    [InlineData(0, 0)]
    [InlineData(1.0923, 0.5488)]
    public void AnInstrumentedFitDoesNotRunOff(double intercept, double slope)
    {
        double[][] rows = Columns(
            [5, 1, -3, 7, 4, 5, 1, 3],
            [4, 2, 0, 5, 4, 4, 3, 3],
            [2, 0, 2, 2, 2, 2, 3, 0],
            [3, 1, 2, 0, 3, 0, 1, 1]
        );
        var fit = Likelihood.ForEquations(rows, Instrumented, [intercept, slope]);
        fit.Estimate.ShouldBeNear([1.092, 0.5488], 0, 5e-5);
        fit.OveridentificationTest().Statistic.ShouldBeNear(0.53681, 0, 5e-6);
    }

    [Fact]
    public void WithWeakInstrumentsNoSlopeOnAGridBeatsTheEstimate()
    {
        for (int seed = 0; seed < 40; seed++)
        {
            double[][] rows = WeakInstruments(Draw.Source(seed), 100, 0.05);
            var fit = Likelihood.ForEquations(rows, Instrumented, [0, 0]);
            double minimum = fit.OveridentificationTest().Statistic;
            Math.Abs(fit.Estimate[1]).Should().BeLessThan(1e4, $"seed {seed}");
            Raw(rows, Instrumented, [.. fit.Estimate]).ShouldBeNear(minimum, 1e-8, 1e-10);
            foreach (double slope in Enumerable.Range(-15, 31).Select(k => 2 + Math.Tan(k / 10.0)))
            {
                Raw(rows, Instrumented, [rows.Average(r => r[0] - slope * r[1]), slope])
                    .Should()
                    .BeGreaterThan(minimum - 1e-7, $"seed {seed}");
            }
        }
    }

    [Fact]
    public void TheLowerOfTwoMinimaIsTheEstimate()
    {
        double[][] rows = Columns(
            [0.9, 1.2, 1, 0.8, 1.1, 1.3, 0.7, 1, 1.05, 0.95],
            [0.5, -1.4, 2.1, 1.6, -1.2, 0.9, 2.4, -0.2, 1.3, 0.8]
        );
        var fit = Likelihood.ForEquations(rows, (r, t) => [r[0] - t[0] * t[0], r[1] - t[0]], [-1]);
        fit.Estimate[0].ShouldBeNear(0.9852418, 0, 1e-7);
        fit.OveridentificationTest().Statistic.ShouldBeNear(0.6729135, 0, 1e-7);

        // Of two equal minima, the start chooses.
        Likelihood
            .ForEquations(rows, (r, t) => [r[0] - t[0] * t[0], r[1] - t[0] * t[0]], [-1])
            .Estimate[0]
            .Should()
            .BeNegative();
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void AnEquationWithNoSolutionIsAnError(double start) =>
        Assert
            .Throws<NonConvergenceException>(() =>
                Likelihood.ForEquations(Columns([1, -2, 5, 2], [-1, -2, 3, 0]), (r, t) => [r[0] - t[0] * r[1]], [start])
            )
            .Message.Should()
            .Contain("no solution");

    [Fact]
    public void AParameterThatTheDataDoNotIdentifyIsNamed()
    {
        BadInputTests.Refused("rows", "*not identify parameter 2*", () =>
            Likelihood.ForEquations(
                Examples.Rows,
                (r, t) => [.. new[] { 1, r[0], 0.3 * r[0] }.Select(z => z * (r[2] - t[0] - t[1] * r[0] - t[2] * 0.3 * r[0]))],
                [1, 2, 0]
            )
        );
        BadInputTests.Refused("rows", "*not identify parameter 1*", () =>
            Likelihood.ForEquations(
                Examples.Rows,
                (r, t) => [.. new[] { 1, r[0], r[1] }.Select(z => z * (r[2] - t[0] * t[1]))],
                [1, 2]
            )
        );

        // The derivatives' sum is only the rounding error of 0.1 + 0.2 − 0.3.
        BadInputTests.Refused("rows", "*not identify parameter 0*", () => Likelihood.ForEquations(
                Columns([1, -2, 5, 2], [-0.1, -0.2, 0.3, 0]),
                (r, t) => [r[0] - t[0] * r[1]],
                [1],
                (r, _) =>
                    [
                        [-r[1]],
                    ]
            ));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(100)]
    public void AnIndicatorIsRefusedAfterAFewPasses(double start)
    {
        double[][] rows = Draw.Rows(40_000, 1, Draw.Source(1).Gaussian);
        int calls = 0;
        BadInputTests.Refused("equations", "*not smooth*ForQuantile*", () => Likelihood.ForEquations(rows, Median, [start]));
        (calls / rows.Length).Should().BeLessThan(20);

        double[] Median(double[] row, double[] theta)
        {
            calls++;
            return [row[0] <= theta[0] ? 0.5 : -0.5];
        }
    }

    [Fact]
    public void APoissonRegressionIsFittedInFewPasses()
    {
        Random random = Draw.Source(1);
        double[][] x = Draw.Rows(20_000, 9, random.Gaussian);
        double[] y = [.. x.Select(row => (double)Poisson.Sample(random, Math.Exp(0.5 + 0.2 * row.Sum())))];
        int calls = 0;
        Likelihood
            .ForEquations(x.Select((row, i) => (double[])[1, .. row, y[i]]), Scores, new double[10], 10)
            .Estimate.ShouldBeNear(Likelihood.ForGeneralizedLinearModel(x, y, GlmFamily.Poisson()).Estimate, 1e-11);
        (calls / y.Length).Should().BeLessThan(170);

        void Scores(ReadOnlySpan<double> row, ReadOnlySpan<double> theta, Span<double> g)
        {
            calls++;
            double eta = 0;
            for (int j = 0; j < g.Length; j++)
                eta += row[j] * theta[j];
            double error = row[^1] - Math.Exp(eta);
            for (int j = 0; j < g.Length; j++)
                g[j] = error * row[j];
        }
    }

    [Fact]
    public void AFunctionMayThrowFarFromTheEstimate()
    {
        double[][] rows =
        [
            [1],
            [2],
            [4],
            [0.5],
            [8],
        ];
        static double[] LogRatio(double[] row, double[] theta) =>
            theta[0] > 0 ? [Math.Log(row[0] / theta[0])] : throw new InvalidOperationException("theta must be positive.");

        Likelihood.ForEquations(rows, LogRatio, [3]).Estimate[0].ShouldBeNear(2, 1e-10);
    }

    /// <summary>Rival minima are sought at the other sign, where Math.NET's constructor throws.</summary>
    [Fact]
    public void AnExceptionAtARivalStartMeansNoValue()
    {
        double[][] rows = Columns([2, 5, 3, 1, 0, 4, 3, 2, 6, 2, 3, 1, 4, 7, 2]);
        static double[] Moments(double count, double rate) => [count - rate, Math.Pow(count - rate, 2) - rate];
        Likelihood guarded = Likelihood.ForEquations(rows, (row, theta) => Moments(row[0], new Poisson(theta[0]).Mean), [2]),
            plain = Likelihood.ForEquations(rows, (row, theta) => Moments(row[0], theta[0]), [2]);

        guarded.Estimate[0].ShouldBeNear(plain.Estimate[0], 1e-10);
        guarded.ConfidenceInterval().ShouldBeNear(plain.ConfidenceInterval(), 1e-8);
    }

    [Fact]
    public void AnExceptionAtARivalStartMeansNoValueInClustersToo()
    {
        double[][] rows = Columns(Draw.Vector(90, Draw.Source(1).Gaussian));
        Likelihood Clustered(Func<double, double> check) =>
            Likelihood
                .ForEquations(rows, (row, theta) => [row[0] - check(theta[0]), Math.Pow(row[0] - theta[0], 3)], [0])
                .ClusteredBy(rows.Select((_, i) => i / 3));

        Clustered(mean => Math.Abs(mean) < 0.6 ? mean : throw new FormatException())
            .Estimate[0]
            .ShouldBeNear(Clustered(mean => mean).Estimate[0], 1e-9);
    }

    /// <summary>The start leads to a higher minimum near −1.07, so the estimate comes from a rival start.</summary>
    [Fact]
    public void AnEstimateFromARivalStartStillLetsExceptionsThrough()
    {
        double[][] rows = Columns(
            [0.9, 1.2, 1, 0.8, 1.1, 1.3, 0.7, 1, 1.05, 0.95],
            [0.5, -1.4, 2.1, 1.6, -1.2, 0.9, 2.4, -0.2, 1.3, 0.8]
        );
        var fit = Likelihood.ForEquations(
            rows,
            (row, theta) => theta[0] < 1.1 ? [row[0] - theta[0] * theta[0], row[1] - theta[0]] : throw new FormatException(),
            [-1]
        );

        fit.Estimate[0].Should().BeApproximately(1, 0.05);
        Assert.Throws<FormatException>(() => fit.With(LikelihoodMethod.Original()).Statistic(1.11));
    }

    [Fact]
    public void AKinkIsNeitherAJumpNorAWrongDerivative() =>
        Likelihood
            .ForEquations(
                Columns([1, 1, 1, 2, 3, -1, 9]),
                (r, t) => [Math.Clamp(r[0] - t[0], -1, 1)],
                [0],
                (r, t) =>
                    [
                        [Math.Abs(r[0] - t[0]) < 1 ? -1 : 0],
                    ]
            )
            .Estimate[0]
            .ShouldBeNear(1.5, 1e-12);

    [Fact]
    public void AWrongJacobianIsNamedAndStopsAStudy()
    {
        static Likelihood Fit(double[][] rows) =>
            Likelihood.ForEquations(
                rows,
                (r, t) => [r[0] - t[0]],
                [0],
                (_, _) =>
                    [
                        [1],
                    ]
            );
        BadInputTests.Refused("jacobian", "*returned 1*differences give -1*", () => Fit(Examples.Rows));
        Assert.Throws<ArgumentException>("jacobian", () =>
            CoverageStudy.ForModel(random => Fit(Draw.Rows(20, 1, random.Gaussian)), [0]).Run(10)
        );

        // This one is right at the start.
        BadInputTests.Refused("jacobian", "*not the derivative*", () => Likelihood.ForEquations(
                Examples.Rows,
                (r, t) => [r[2] - Math.Exp(t[0])],
                [0],
                (_, t) =>
                    [
                        [-1 - t[0]],
                    ]
            ));
    }

    [Fact]
    public void ExponentialDecaysAreFittedFromAStartThatLeadsToAPlateau()
    {
        for (int seed = 0; seed < 100; seed++)
        {
            Random random = Draw.Source(seed);
            double[][] rows =
            [
                .. Draw.Vector(20, () => 5 * random.NextDouble())
                    .Select(x => new[] { x, 10 * Math.Exp(-x / 2) + 0.5 * random.Gaussian() }),
            ];
            double Squares(double rate) =>
                -Math.Pow(rows.Sum(r => r[1] * Math.Exp(-rate * r[0])), 2) / rows.Sum(r => Math.Exp(-2 * rate * r[0]));
            Squares(Likelihood.ForEquations(rows, Scores, [1, 1]).Estimate[1])
                .ShouldBeNear(BruteForce.Minimum(Squares, 0, 2), 1e-10, because: $"seed {seed}");
        }

        static double[] Scores(double[] row, double[] theta)
        {
            double decay = Math.Exp(-theta[1] * row[0]),
                error = row[1] - theta[0] * decay;
            return [error * decay, -error * theta[0] * row[0] * decay];
        }
    }

    /// <summary>Least squares runs off to an infinite rate. An amplitude of 0 solves the equations too, but is no fit.</summary>
    [Fact]
    public void ACornerThatOnlyAStrayStartReachesIsNoEstimate()
    {
        double[][] rows = Columns([-2.31, 0.38, 0.99, -0.4, -0.19, -1.23, 1.16], [2.66, 4.97, 4.15, 4, 4.59, 4.51, 4.41]);
        static double[] Scores(double[] row, double[] theta)
        {
            double fall = Math.Exp(-theta[1] * row[1]),
                error = row[0] - theta[0] * fall;
            return [error * fall, -error * theta[0] * row[1] * fall];
        }

        FluentActions
            .Invoking(() => Likelihood.ForEquations(rows, Scores, [6.72, 0.82]))
            .Should()
            .Throw<MathNet.Numerics.NonConvergenceException>()
            .WithMessage("*found no theta*");
    }

    /// <summary>The second equation holds at 0 in every row, so no weights move that parameter.</summary>
    [Fact]
    public void AParameterThatNoWeightsMoveIsUndetermined()
    {
        double[] values = [1, 2, 4.5, 3.5, 5, 6, 2.5, 8];
        var fit = Likelihood.ForEquations(Columns(values), (row, theta) => [row[0] - theta[0], theta[1] * (1 + row[0])], [0, 1]);
        ConfidenceInterval pinned = fit.Profile(1).ConfidenceInterval();

        (pinned.Lower, pinned.Upper).Should().Be((double.NegativeInfinity, double.PositiveInfinity));
        fit.Profile(1).Test(3).Remarks.Should().Contain(remark => remark.Contains("say nothing of its own error"));
        fit.Profile(0).ConfidenceInterval().Upper.ShouldBeNear(Likelihood.ForMean(values).ConfidenceInterval().Upper, 1e-8);
    }

    [Theory]
    [InlineData(1e6)]
    [InlineData(1e12)]
    public void OneHugeValueIsFitted(double huge)
    {
        double[] x = [1, 2, 3, 4, 5, huge],
            y = [1, 3, 2, 5, 4, 7];
        double slope = x.Zip(y, (a, b) => (a - x.Average()) * b).Sum() / x.Sum(a => Math.Pow(a - x.Average(), 2));
        Likelihood
            .ForEquations(Columns(y, x), (r, t) => [r[0] - t[0] - t[1] * r[1], (r[0] - t[0] - t[1] * r[1]) * r[1]], [0, 0])
            .Estimate.ShouldBeNear([y.Average() - slope * x.Average(), slope], 1e-8);
        Likelihood
            .ForEquations(Columns(x), (r, t) => [r[0] - Math.Exp(t[0])], [0])
            .Estimate[0]
            .ShouldBeNear(Math.Log(x.Average()), 1e-12);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.1)]
    [InlineData(7e5)]
    public void AConstantGroupCostsOnlyItsOwnMean(double constant)
    {
        double[][] rows = Columns([constant, constant, constant, 1, 2, 4], [0, 0, 0, 1, 1, 1]);
        Likelihood fit = Likelihood
            .ForEquations(rows, (r, t) => [(1 - r[1]) * (r[0] - t[0]), r[1] * (r[0] - t[1])], [1, 1])
            .With(Original());
        fit.Estimate.ShouldBeNear([constant, 7 / 3.0], 1e-13, 1e-13);
        fit.Profile(1).ConfidenceInterval().ShouldBeNear(1.282790, 3.605293, 1e-6);
        fit.Profile(1).ConfidenceInterval().Remarks.Should().ContainMatch("*zero in every row*check the estimate*");
    }

    [Fact]
    public void AResampleWithNoSolutionIsSingular()
    {
        double[] x = [-2, -1, 0.4, 1.1, 1.3, 2.1];
        Func<double[], EmpiricalLikelihood.Models.Model> refit = Likelihood
            .ForEquations(Columns(x), (r, t) => [r[0] - Math.Exp(t[0])], [0])
            .Model.CreateRefitter();
        refit([2, 2, 1, 1, 0, 0]).Should().BeNull();
        refit([0, 1, 1, 1, 1, 2]).Coordinates.Origin()[0].ShouldBeNear(0, 0, 1e-12);
    }

    [Fact]
    public void AResampleWithExtraEquationsHasTheEstimateOfAFreshFit()
    {
        Random random = Draw.Source(3);
        double[][] rows = WeakInstruments(random, 40, 1);
        Func<double[], EmpiricalLikelihood.Models.Model> refit = Likelihood
            .ForEquations(rows, Instrumented, [0, 0])
            .Model.CreateRefitter();
        for (int replicate = 0; replicate < 10; replicate++)
        {
            double[] counts = Draw.Vector(rows.Length, () => random.Next(3));
            var fresh = Likelihood.ForEquations(rows, Instrumented, [0, 0], weights: counts);
            var resample = refit(counts);
            resample.Coordinates.Origin().ShouldBeNear(fresh.Estimate, 1e-7);
            resample.Statistic([1, 2], SolverOptions.Default).ShouldBeNear(fresh.With(Original()).Statistic(1, 2), 1e-7);
        }
    }

    private static double[][] Columns(params double[][] columns) =>
        [.. columns[0].Select((_, i) => columns.Select(column => column[i]).ToArray())];

    private static double[] Instrumented(double[] row, double[] theta)
    {
        double error = row[0] - theta[0] - theta[1] * row[1];
        return [error, error * row[2], error * row[3]];
    }

    private static double[][] WeakInstruments(Random random, int n, double strength) =>
        [
            .. Draw.Rows(n, 4, random.Gaussian)
                .Select(z =>
                {
                    double x = strength * (z[0] + z[1]) + z[2];
                    return new[] { 1 + 2 * x + 0.8 * z[2] + 0.6 * z[3], x, z[0], z[1] };
                }),
        ];

    private static double Raw(double[][] rows, Func<double[], double[], double[]> equations, double[] theta) =>
        Likelihood.ForMean(rows.Select(row => equations(row, theta))).With(Original()).Statistic(0, 0, 0);
}
