using EmpiricalLikelihood.Calibrations;
using EmpiricalLikelihood.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using static EmpiricalLikelihood.LikelihoodMethod;

namespace EmpiricalLikelihood.Tests.Calibrations;

public class CalibrationTests
{
    private static readonly double[] Values = Draw.Vector(12, Draw.Source(5).Skewed);
    private static readonly Likelihood Mean = Likelihood.ForMean(Values);

    private delegate Calibration Simulated(
        int replicates,
        int seed,
        int? threads,
        IProgress<double> progress,
        CancellationToken token
    );

    public static TheoryData<string> Kinds => ["Gaussian", "Bootstrap", "Automatic"];

    public static TheoryData<string> Models => [.. Examples.All.Keys];

    [Theory]
    [InlineData(2, 0.99)]
    [InlineData(10, 0.95)]
    [InlineData(200_000, 0.9)]
    public void FInOneDimensionIsTheSquareOfStudents(int n, double level)
    {
        Likelihood likelihood = Likelihood.ForMean(Draw.Vector(n, Draw.Source(n).Skewed)).With(Calibration.F());
        double critical = likelihood.ConfidenceRegion(level).CriticalValue;
        StudentT.CDF(0, 1, n - 1, Math.Sqrt(critical)).ShouldBeNear((1 + level) / 2, 1e-10);
        likelihood.Test(likelihood.ConfidenceInterval(level).Upper).PValue.ShouldBeNear(1 - level, 1e-8);
    }

    [Fact]
    public void FInTwoDimensionsHasItsClosedForm()
    {
        Likelihood likelihood = Likelihood.ForMean(Examples.X(Examples.Rows[..9])).With(Calibration.F());
        likelihood.ConfidenceRegion().CriticalValue.ShouldBeNear(8 * (Math.Pow(0.05, -2 / 7.0) - 1), 1e-12);
        HypothesisTest test = likelihood.Test(1e9, 0);
        test.PValue.ShouldBeNear(Math.Pow(1 + test.Statistic / 8, -3.5), 1e-10);
    }

    [Fact]
    public void GaussianMatchesTheExactDistributionOfTwoValues()
    {
        // For two values every statistic rises with a Cauchy variable t, and the hull misses the mean half the time.
        Likelihood pair = Likelihood.ForMean([-1.0, 1]).With(Calibration.Gaussian(39_999));
        foreach (double t in new[] { 0.5, 3, 20 })
            pair.Test(t).PValue.ShouldBeNear(1 - 2 / Math.PI * Math.Atan(t), 0, 0.008);
        pair.With(Original())
            .ConfidenceInterval()
            .Should()
            .Match<ConfidenceInterval>(i => double.IsInfinity(i.Upper) && i.Remarks[0].Contains("infinite"));
        Examples
            .Named("Variance")
            .Invoking(l => l.With(Calibration.Gaussian()))
            .Should()
            .Throw<NotSupportedException>()
            .WithMessage("*Automatic*");
    }

    [Fact]
    public void TheBootstrapMatchesAFullEnumeration()
    {
        double[] values = [0, 1, 3, 8, 9];
        double[][] resamples =
        [
            .. Enumerable
                .Range(0, 3125)
                .Select(code => Enumerable.Range(0, 5).Select(i => values[code / (int)Math.Pow(5, i) % 5]).ToArray()),
        ];
        foreach (LikelihoodMethod method in new[] { Original(), Extended(), Adjusted() })
        {
            Likelihood likelihood = Likelihood.ForMean(values).With(method).With(Calibration.Bootstrap(19_999));
            HypothesisTest test = likelihood.Test(1.5);
            double exact =
                resamples.Count(r =>
                    r.Distinct().Count() == 1 || Likelihood.ForMean(r).With(method).Statistic(4.2) >= test.Statistic
                ) / 3125.0;
            test.PValue.ShouldBeNear(exact, 0, 0.01);
            likelihood.CountSingularResamples().Should().BeInRange(15, 52);
            test.Remarks.Should().ContainMatch($"{likelihood.CountSingularResamples()} of 19999 resamples were singular*");
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void PValuesAreRanksAndAgreeWithRegions(string kind)
    {
        Likelihood likelihood = Mean.With(Create(kind)(199, 3, null, null, default));
        foreach (double level in new[] { 0.5, 0.9, 0.95, 0.995 })
        {
            double[] edge = [likelihood.ConfidenceInterval(level).Upper];
            double[] inside = likelihood.Estimate.Toward(edge, 1 - 1e-8),
                outside = likelihood.Estimate.Toward(edge, 1 + 1e-8);
            likelihood.Test(outside).PValue.ShouldBeNear(1 - level, 1e-12);
            likelihood.Test(inside).PValue.ShouldBeNear(1 - level + 0.005, 1e-12);
            (likelihood.ConfidenceRegion(level).Contains(inside), likelihood.ConfidenceRegion(level).Contains(outside))
                .Should()
                .Be((true, false));
        }
        (likelihood.Test(likelihood.Estimate).PValue, likelihood.Test(1e9).PValue).Should().Be((1, 0.005));
        Assert
            .Throws<ArgumentOutOfRangeException>("level", () => likelihood.ConfidenceInterval(0.999))
            .Message.Should()
            .Contain("at least 999 replicates");
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void TheSeedDecidesAndTheThreadsDoNot(string kind)
    {
        double Critical(int seed, int threads) =>
            Mean.With(Create(kind)(499, seed, threads, new Recorder(), default)).ConfidenceRegion().CriticalValue;
        Critical(1, 4).Should().Be(Critical(1, 1)).And.NotBe(Critical(2, 1));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void ASimulationRunsOnceReportsProgressAndCanBeCancelled(string kind)
    {
        var progress = new Recorder();
        Likelihood likelihood = Likelihood.ForMean(Examples.X(Examples.Rows)).With(Create(kind)(499, 0, null, progress, default));
        likelihood.Statistic(0, 0);
        progress.Should().BeEmpty();
        likelihood.Test(0, 0);
        likelihood.Within([-9, -9], [9, 9]).ConfidenceRegion(0.9);
        progress.Should().BeInAscendingOrder().And.EndWith(1).And.HaveCountGreaterThan(10);
        likelihood.ConfidenceIntervals();
        likelihood.Summary(0.9);
        progress.Count(share => share == 1).Should().Be(3);

        using var source = new CancellationTokenSource();
        Assert.Throws<OperationCanceledException>(() =>
            Mean.With(Create(kind)(499, 0, null, new Recorder(source.Cancel), source.Token)).Test(1)
        );
    }

    [Theory]
    [MemberData(nameof(Models))]
    [Trait("Category", "Simulation")]
    public void TheNullIsTrueInEveryModelsResamples(string name)
    {
        Likelihood likelihood = Examples.Named(name);
        foreach (Calibration calibration in new[] { Calibration.Bootstrap(299), Calibration.Automatic(299) })
        {
            likelihood
                .With(calibration)
                .ConfidenceRegion(0.8)
                .CriticalValue.ShouldBeNear(1.2 * likelihood.ConfidenceRegion(0.8).CriticalValue, 0.4);
        }
    }

    [Fact]
    public void RefutedExtraEquationsAreResampledByTheirFittedWeights()
    {
        var likelihood = Likelihood.ForEquations(Examples.Rows, (r, t) => [r[0] - t[0], r[1] - t[0] - 0.6], [0]);
        likelihood.OveridentificationTest().PValue.Should().BeLessThan(0.01);
        var resampler = new Resampler(likelihood.Model, likelihood.Options);
        var indices = new int[60];
        double[] drawn =
        [
            .. Enumerable
                .Range(0, 2000)
                .SelectMany(i =>
                {
                    resampler.Draw(new RandomStream().Restart(0, i), indices);
                    return indices.Select(row => Examples.Rows[row][1] - Examples.Rows[row][0]).ToArray();
                }),
        ];
        drawn.Mean().ShouldBeNear(0.6, 0, 0.02);
    }

    [Fact]
    public void TwoSamplesAreResampledApart()
    {
        // Each is constant half the time, and a resample is singular if both are.
        Likelihood
            .ForMeanDifference([0.0, 1], [5, 7])
            .With(Calibration.Bootstrap(4000))
            .CountSingularResamples()
            .Should()
            .BeInRange(920, 1080);
    }

    [Theory]
    [InlineData("Mean, profile")]
    [InlineData("Mean difference")]
    [InlineData("Quantile")]
    public void WholeNumberWeightsAreResampledAsRepeatedRows(string name)
    {
        double[] weights = [.. Examples.Rows.Select((_, i) => (double)(i % 3))];
        Likelihood repeated = Examples.All[name]([.. Examples.Rows.SelectMany((row, i) => Enumerable.Repeat(row, i % 3))], null);
        foreach (Calibration calibration in new[] { Calibration.Bootstrap(199), Calibration.Automatic(199) })
        {
            Examples
                .All[name](Examples.Rows, weights)
                .With(calibration)
                .ConfidenceRegion()
                .CriticalValue.ShouldBeNear(repeated.With(calibration).ConfidenceRegion().CriticalValue, 1e-9);
        }
    }

    [Fact]
    public void AutomaticRegionsAreBoundedWhereTheBootstrapsAreNot()
    {
        Likelihood[] hard =
        [
            Likelihood.ForMean([.. new double[9], 1]),
            Likelihood.ForMean(Draw.Rows(6, 4, Draw.Source(1).Skewed)),
            Likelihood.ForLinearRegression(Examples.X(Examples.Rows[..6]), Examples.Y(Examples.Rows[..6])).Profile(1),
        ];
        foreach (Likelihood likelihood in hard)
        {
            likelihood.With(Calibration.Bootstrap(199)).ConfidenceRegion().CriticalValue.Should().Be(double.PositiveInfinity);
            likelihood.With(Calibration.Automatic(199)).Edge().Should().OnlyContain(x => double.IsFinite(x));
        }
        hard[1].Test(1, 1, 1, 1).Remarks.Should().ContainMatch("*Calibration.Automatic()*");
    }

    [Fact]
    [Trait("Category", "Simulation")]
    public void AutomaticCoversWhereChiSquareDoesNot()
    {
        foreach (var (n, d) in new[] { (10, 2), (10, 5) })
        {
            CoverageStudy study = CoverageStudy
                .ForMean(r => Draw.Vector(d, () => r.Skewed() + r.Skewed() + r.Skewed()), [.. Enumerable.Repeat(3.0, d)], n)
                .WithMethods(Extended());
            study.Run(2000).Rows[0].Coverage.Should().BeLessThan(0.91);
            CoverageRow row = study.With(Calibration.Automatic(199)).Run(2000).Rows[0];
            row.Coverage.Should().BeInRange(0.925, 0.975);
            row.UnboundedShare.Should().Be(0);
        }
    }

    [Fact]
    [Trait("Category", "Simulation")]
    public void TheBootstrapBartlettConstantAgreesWithTheFormulaWhereThatHolds()
    {
        double[][] rows = Draw.Rows(300, 2, Draw.Source(2).Skewed);
        BartlettConstant.Bootstrap(Likelihood.ForMean(rows), 39_999).ShouldBeNear(BartlettConstant.PlugIn(rows), 0.2);
        BartlettConstant
            .Bootstrap(Likelihood.ForEquations(rows, (r, t) => [r[0] - t[0], r[1] - t[1]], [0, 0]).Profile(1), 299)
            .ShouldBeNear(BartlettConstant.Bootstrap(Likelihood.ForMean(rows).Profile(1), 299), 1e-6);
        BartlettConstant.Bootstrap(Examples.Named("Linear regression, profile"), 1999).Should().BeInRange(2, 20);
        Assert.Throws<NotSupportedException>(() => BartlettConstant.Bootstrap(Likelihood.ForMean([1.0, 2, 7])));
    }

    private static Simulated Create(string kind) =>
        kind switch
        {
            "Gaussian" => Calibration.Gaussian,
            "Bootstrap" => Calibration.Bootstrap,
            _ => Calibration.Automatic,
        };
}
