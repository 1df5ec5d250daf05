namespace EmpiricalLikelihood.Tests.Models;

public class WideMeanTests
{
    private static readonly double[][] Rows = [.. Enumerable.Range(0, 160).Select(Examples.Noise).Chunk(20)];

    [Theory]
    [InlineData(1)]
    [InlineData(1e-200)]
    [InlineData(1e200)]
    public void TheStatisticHasItsIndependentValueInAnyUnit(double unit)
    {
        HypothesisTest test = Likelihood.TestWideMean(
            Rows.Select(row => row.Select(x => unit * x).ToArray()),
            Enumerable.Repeat(-0.3 * unit, 20)
        );
        test.Statistic.ShouldBeNear(1.435545964, 1e-9);
        test.Remarks.Should().BeEmpty();
    }

    [Fact]
    public void ThePValueIsTheShareOfSignsThatGiveAsMuch()
    {
        double Statistic(int signs) =>
            Likelihood
                .TestWideMean(
                    Rows.Select((row, i) => row.Select(x => (signs >> i & 1) == 0 ? x + 0.3 : -(x + 0.3)).ToArray()),
                    new double[20],
                    1
                )
                .Statistic;
        double observed = Statistic(0),
            exact = Enumerable.Range(0, 256).Count(signs => Statistic(signs) >= observed * (1 - 1e-10)) / 256.0;
        Likelihood.TestWideMean(Rows, Enumerable.Repeat(-0.3, 20), 9999).PValue.Should().BeApproximately(exact, 0.01);
    }

    [Fact]
    public void AColumnInOtherUnitsIsRemarkedOn() =>
        Likelihood
            .TestWideMean(Rows.Select(row => (double[])[.. row, 1000 * row[0]]), new double[21])
            .Remarks.Should()
            .ContainMatch("*different scales*");

    [Fact]
    public void BadInputIsRefusedAndAMeanPointsHere()
    {
        Assert.Throws<ArgumentException>("rows", () => Likelihood.ForMean(Rows)).Message.Should().Contain("TestWideMean");
        Assert
            .Throws<ArgumentException>("rows", () => Likelihood.TestWideMean(Rows, new double[19]))
            .Message.Should()
            .Contain("length 20 at row 0");
        Assert
            .Throws<ArgumentException>("rows", () => Likelihood.TestWideMean(
                    [
                        [1.0],
                        [double.NaN],
                    ],
                    [0]
                ))
            .Message.Should()
            .Contain("row 1");
        Assert
            .Throws<ArgumentException>("rows", () =>
                Likelihood.TestWideMean(Enumerable.Repeat(Rows[0], int.MaxValue), new double[20])
            )
            .Message.Should()
            .Contain("limit");
    }
}
