using System.Globalization;

namespace EmpiricalLikelihood.Tests.Inference;

public class ResultTests
{
    private static readonly double[] Maize = [49, -67, 8, 16, 6, 23, 28, 41, 14, 29, 56, 24, 75, 60, -48];

    [Theory]
    [InlineData("en-US")]
    [InlineData("de-DE")]
    [InlineData("sv-SE")]
    public void TextIsTheSameInEveryCulture(string culture)
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = new(culture) { NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "−" } };
            var likelihood = Likelihood.ForMean(Maize);
            likelihood
                .ConfidenceInterval()
                .ToString()
                .Should()
                .Be("95% confidence interval: [-3.62, 39.45], estimate 20.93 (EEL, chi-square)");
            likelihood
                .Test(75)
                .ToString()
                .Should()
                .Be("Test of mean = 75: statistic = 18.29, df = 1, p-value = 1.9e-05 (EEL, chi-square)");
            likelihood.ConfidenceRegion(0.975).ToString().Should().StartWith("97.5% confidence region: statistic <= 5.024");
            likelihood.Invoking(l => l.ConfidenceInterval(-97.5)).Should().Throw<ArgumentException>().WithMessage("*-97.5*");
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void AnIntervalFarFromZeroShowsItsWidth() =>
        Likelihood
            .ForMean(Maize.Select(x => 1e6 + x / 1000))
            .ConfidenceInterval()
            .ToString()
            .Should()
            .Contain("[999999.99638, 1000000.03945]");

    [Theory]
    [InlineData(20.66, 22.615, "[20.660, 22.615]")]
    [InlineData(-1234.6, 98765.4, "[-1235, 98765]")]
    [InlineData(0.0004, 250.14, "[0.0004, 250.1]")]
    [InlineData(1.4, 5000, "[1.4, 5000.0]")]
    [InlineData(0, 11.8, "[0.00, 11.80]")]
    [InlineData(1.2e-9, 3.61234e-8, "[1.2e-09, 3.612e-08]")]
    [InlineData(1e15, 1.00002e15, "[1e+15, 1.00002e+15]")]
    [InlineData(2.5, 2.5, "[2.5, 2.5]")]
    [InlineData(1000.12346, double.PositiveInfinity, "[1000.1235, Inf)")]
    public void BothEndsHaveTheDecimalsThatTheWidthCallsFor(double lower, double upper, string text) =>
        new ConfidenceInterval(lower, upper, Math.Min(upper, lower + 0.5)).ToString().Should().Contain(text);

    [Theory]
    [InlineData(1 - 0.05 / 6, "99.17%")]
    [InlineData(0.95, "95%")]
    [InlineData(0.99999, "99.999%")]
    [InlineData(1 - 1e-3 / 24, "99.9958%")]
    public void ALevelHasFewDigitsAndIsNeverRoundedToAll(double level, string text) =>
        new ConfidenceInterval(0, 1, 0.5, level).ToString().Should().StartWith(text + " ");

    [Fact]
    public void OnlyAnImpossibleValueHasAPValueOfZero()
    {
        var mean = Likelihood.ForMean(Maize, Maize.Select(_ => 1000.0));
        mean.Test(0).ToString().Should().Contain("p-value < 1e-300");
        mean.Summary().ToString().Should().EndWith("< 1e-300");
        mean.With(LikelihoodMethod.Original()).Test(100).ToString().Should().Contain("statistic = Inf, df = 1, p-value = 0 ");
    }

    [Fact]
    public void AVarianceIsNotTestedAgainstZero()
    {
        Likelihood.ForVariance(Maize).Summary().ToString().Should().NotContain("p-value").And.NotContain("zero");
        Likelihood.ForMean(Maize).Within([0], [50]).Summary().ToString().Should().Contain("p-value");
    }

    [Fact]
    public void ResultsSayWhatTheyAre()
    {
        Likelihood fit = Examples.Named("Linear regression").WithNames(new List<string> { "a", "b", "c" }).With(Calibration.F());
        HypothesisTest test = fit.Profile(new List<int> { 2, 1 }).Test(0, 1.5);
        (test.Hypothesis, test.Method, test.Calibration).Should().Be(("(c, b) = (0, 1.5)", "EEL", "F"));
        test.Names.Should().Equal("c", "b");
        fit.Profile(
                new[]
                {
                    new List<double> { 0, 1, -1 },
                }
            )
            .ConfidenceInterval()
            .Name.Should()
            .Be("b - c");
        fit.ConfidenceIntervals().Select(interval => interval.Name).Should().Equal(fit.ConfidenceRegion().Names);
    }

    [Fact]
    public void EveryResultSerializesWithTheDefaultOptions()
    {
        Likelihood original = Likelihood.ForMean(Maize).With(LikelihoodMethod.Original()).WithNames("gain");
        Json(original.Test(100))
            .Should()
            .Be(
                """{"Hypothesis":"gain = 100","Names":["gain"],"Statistic":"Infinity","DegreesOfFreedom":1,"PValue":0,"Method":"OEL","Calibration":"chi-square","Alternative":"TwoSided","Remarks":[]}"""
            );

        Likelihood unbounded = Likelihood.ForMean(Maize[..3]).With(LikelihoodMethod.Adjusted());
        Json(unbounded.Summary()).Should().ContainAll("\"Lower\":\"-Infinity\"", "\"Method\":\"AEL\"", "\"Name\":\"mean\"");
        Json(original.Within([90], [99]).ConfidenceInterval()).Should().Contain("\"Upper\":\"NaN\"");
        Json(original.Evaluate(100)).Should().Contain("Infinity");
        Json(Likelihood.ForMean(Maize[..3]).With(Calibration.Bootstrap()).ConfidenceRegion())
            .Should()
            .Contain("\"CriticalValue\":\"Infinity\"");
        Json(new MultiplierSolver(1).Solve([1, 2], new double[1])).Should().Contain("Infinity");
        Json(CoverageStudy.ForMean(random => [random.NextDouble()], [0.5], 5).WithoutLengths().Run(5))
            .Should()
            .ContainAll("NaN", "\"Method\":\"EEL\"");

        var split = Likelihood.ForEquations(
            [
                [0.0, -1],
                [6, 2],
                [9, 3],
                [-4, -2],
            ],
            (row, theta) => [row[0] - theta[0] * row[1]],
            [1]
        );
        Json(split.ConfidenceInterval()).Should().Contain("\"Gaps\":[[-0.30634");

        static string Json<T>(T result) => System.Text.Json.JsonSerializer.Serialize(result);
    }

    [Fact]
    public void ACallerCanBuildAResult()
    {
        var test = new HypothesisTest(4.5, 1, 0.034, "lift = 0", remarks: ["A stand-in."]);
        var summary = new Summary([new(new(0.1, 0.9, 0.5, name: "lift"), test)]);
        summary.ToString().Should().ContainAll("lift", "[0.1000, 0.9000]", "0.034", "Note: A stand-in.");
        summary.Rows[0].Interval.Contains(0.2).Should().BeTrue();
        Assert.Throws<ArgumentOutOfRangeException>("pValue", () => new HypothesisTest(1, 1, 1.5));
        Assert.Throws<ArgumentOutOfRangeException>("upper", () => new ConfidenceInterval(1, 0, 0.5));
        Assert.Throws<ArgumentOutOfRangeException>("lower", () => new ConfidenceInterval(double.NaN, 0, 0.5));
    }

    [Fact]
    public void ASmallSampleIsRemarkedOn()
    {
        Likelihood.ForMean(Maize[..4]).Test(0).ToString().Should().Contain("n/d = 4 is below 5");
        Likelihood.ForMean(Maize[..4]).ConfidenceInterval().Remarks.Should().ContainSingle();
        Likelihood.ForMean(Maize[..5]).ConfidenceRegion().Remarks.Should().NotContainMatch("n/d*");
    }

    [Fact]
    public void PValuesAreAccurateFarIntoTheTail()
    {
        var square = Likelihood.ForMean([
            [0.0, 0],
            [0, 1],
            [1, 0],
            [1, 1],
        ]);
        foreach (HypothesisTest test in new[] { 0.5 + 1e-7, 2, 20, 80 }.Select(x => square.Test(x, 0.5)))
            test.PValue.ShouldBeNear(Math.Exp(-test.Statistic / 2), 1e-12);
        square.Test(1e200, 0).PValue.Should().Be(0);
    }

    [Theory]
    [InlineData(1e-20)]
    [InlineData(1e-6)]
    [InlineData(1 - 1e-15)]
    public void CriticalValuesAreAccurateInBothTails(double level) =>
        Likelihood
            .ForMean([
                [0.0, 0],
                [0, 1],
                [1, 0],
            ])
            .ConfidenceRegion(level)
            .CriticalValue.ShouldBeNear(-2 * MathNet.Numerics.SpecialFunctions.Log1p(-level), 1e-12);
}
