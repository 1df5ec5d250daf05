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
                .Be("95% confidence interval: [-3.623, 39.45], estimate 20.93 (EEL, chi-square)");
            likelihood
                .Test(75)
                .ToString()
                .Should()
                .Be("Test of theta = 75: statistic = 18.29, df = 1, p-value = 1.9e-05 (EEL, chi-square)");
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

    [Fact]
    public void ASmallSampleIsRemarkedOn()
    {
        Likelihood.ForMean(Maize[..4]).Test(0).ToString().Should().Contain("n/d = 4 is below 5");
        Likelihood.ForMean(Maize[..4]).ConfidenceInterval().Remarks.Should().ContainSingle();
        Likelihood.ForMean(Maize[..5]).ConfidenceRegion().Remarks.Should().BeEmpty();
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
