using MathNet.Numerics.LinearAlgebra;

namespace EmpiricalLikelihood.Tests.Data;

public class BadInputTests
{
    private static readonly Likelihood Pair = Likelihood.ForMean([
        [1.0, 2],
        [3, 1],
        [2, 7],
        [5, 3],
    ]);

    [Fact]
    public void ShapesAreRefusedWithTheirSizes()
    {
        Assert.Throws<ArgumentNullException>("values", () => Likelihood.ForMean((double[])null));
        Assert.Throws<ArgumentNullException>("rows", () => Likelihood.ForMean((double[][])null));
        Refused("values", "*empty*", () => Likelihood.ForMean(Array.Empty<double>()));
        Refused("values", "*1 row, but 2*", () => Likelihood.ForMean([1.0]));
        Refused("rows", "*null at row 1*", () => Likelihood.ForMean(new double[][] { [1], null, [2] }));
        Refused("rows", "*2 rows*3 columns*swapped*", () => Likelihood.ForMean([
                [1.0, 2, 3],
                [4, 6, 5],
            ]));
        Refused("rows", "*length 1 at row 2*length 2*", () => Likelihood.ForMean([
                [1.0, 2],
                [4, 6],
                [1],
                [3, 3],
            ]));
        Refused("theta", "*length 1*2*", () => Pair.Statistic(1));
        Refused("theta", "*length 3*2*", () => Pair.ConfidenceRegion().Contains(1, 2, 3));
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    [InlineData(double.NegativeInfinity)]
    public void ValuesThatAreNotFiniteAreLocated(double bad)
    {
        var rows = new[,]
        {
            { 1, 2 },
            { 3, 1 },
            { 2, bad },
            { 5, 3 },
        };
        Refused("rows", "*row 2, column 1*", () => Likelihood.ForMean(rows));
        Refused("rows", "*row 2, column 1*", () => Likelihood.ForMean(Matrix<double>.Build.DenseOfArray(rows)));
        Refused("theta", "*index 1*", () => Pair.Test(1, bad));
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(1e-9, 0)]
    [InlineData(2.54e11, 0)]
    [InlineData(1.8, 32)]
    [InlineData(0.1, 1.7e9)]
    public void AColumnThatRepeatsOthersIsNamed(double scale, double offset)
    {
        foreach (int n in new[] { 5, 50, 5000 })
        {
            double[][] rows = Draw.Rows(n, 2, Draw.Source(n).Skewed);
            Refused("rows", "*column 2*", () =>
                Likelihood.ForMean(rows.Select(r => new[] { r[0], r[1], offset + scale * r[0] }))
            );
            Refused("rows", "*column 2*", () =>
                Likelihood.ForMean(rows.Select(r => new[] { r[0] + offset, r[1], scale * (r[0] - r[1]) }))
            );
            Refused("rows", "*column 1*constant*", () => Likelihood.ForMean(rows.Select(r => new[] { r[0], scale + offset })));
        }
    }

    [Fact]
    public void SharesThatSumToOneAreRefused() =>
        Refused("rows", "*column 3*", () =>
            Likelihood.ForMean(Draw.Rows(30, 4, Draw.Source(1).Skewed).Select(r => r.Select(x => x / r.Sum()).ToArray()))
        );

    [Fact]
    public void NearlyDependentColumnsAreStillSolved()
    {
        double[][] rows = Draw.Rows(30, 2, Draw.Source(1).Skewed);
        Likelihood
            .ForMean(rows.Select(r => new[] { r[0], r[0] + 1e-8 * r[1] }))
            .Statistic(1.2, 1.2 + 0.9e-8)
            .ShouldBeNear(Likelihood.ForMean(rows).Statistic(1.2, 0.9), 1e-5);
    }

    [Theory]
    [InlineData(95, "*Did you mean 0.95?*")]
    [InlineData(0, "*between 0 and 1*")]
    [InlineData(1, "*between 0 and 1*")]
    [InlineData(double.NaN, "*NaN*")]
    public void ALevelIsAProbability(double level, string message)
    {
        Assert
            .Throws<ArgumentOutOfRangeException>(nameof(level), () => Pair.Profile(0).ConfidenceInterval(level))
            .Message.Should()
            .Match(message);
        Assert.Throws<ArgumentOutOfRangeException>(nameof(level), () => Pair.ConfidenceIntervals(level));
        Assert.Throws<ArgumentOutOfRangeException>(nameof(level), () => Pair.ConfidenceRegion(level));
    }

    [Fact]
    public void InputBeyondTheLimitsIsRefusedBeforeItIsCopied()
    {
        double[][] wide = [.. Enumerable.Repeat(new double[1001], 2000)],
            huge = [.. Enumerable.Repeat(new double[1000], 250_001)];
        long before = GC.GetAllocatedBytesForCurrentThread();
        Refused("rows", "*limit is 1000 columns*", () => Likelihood.ForMean(wide));
        Refused("rows", "*limit is 250000000 values*", () => Likelihood.ForMean(huge));
        Refused("values", "*limit*", () => Likelihood.ForMean(Enumerable.Repeat(1.0, int.MaxValue)));
        (GC.GetAllocatedBytesForCurrentThread() - before).Should().BeLessThan(2_000_000);
    }

    [Fact]
    public void ProfilesAndBoundsAreChecked()
    {
        Assert.Throws<ArgumentOutOfRangeException>("parameters", () => Pair.Profile(2));
        Refused("parameters", "*twice*", () => Pair.Profile(1, 1));
        Refused("contrasts", "*row 1*", () => Pair.Profile([
                [1.0, -1],
                [-2, 2],
            ]));
        Refused("contrasts", "*row 0*", () => Pair.Profile([
                [0.0, 0],
            ]));
        Refused("contrasts", "*length 3*", () => Pair.Profile([
                [1.0, 0, 1],
            ]));
        Refused("lower", "*index 1*", () => Pair.Within([0, 2], [1, 1]));
        Pair.Invoking(l => l.ConfidenceInterval()).Should().Throw<NotSupportedException>().WithMessage("*ConfidenceIntervals*");
    }

    internal static void Refused(string name, string message, Func<object> call) =>
        Assert.Throws<ArgumentException>(name, call).Message.Should().Match(message);
}
