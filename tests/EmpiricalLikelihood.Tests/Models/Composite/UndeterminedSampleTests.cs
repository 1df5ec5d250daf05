using static EmpiricalLikelihood.LikelihoodMethod;

namespace EmpiricalLikelihood.Tests.Models;

/// <summary>The slope rests on the one row with x = 1, so the data rule out no value of it.</summary>
public class UndeterminedSampleTests
{
    private static readonly double[] Values = [3, 5, 4, 6, 2, 7, 5.5, 4.5, 6.2, 3.3];
    private static readonly Likelihood Slope = Likelihood
            .ForLinearRegression([0.0, 0, 0, 0, 0, 1], [2.0, 1, 3, 2.5, 4, 6])
            .Profile(1),
        Mean = Likelihood.ForMean(Values),
        Median = Likelihood.ForQuantile(Values, 0.5);

    [Fact]
    public void AFunctionThatItTakesThroughEveryValueAcceptsThemAll()
    {
        Func<double[], double>[] functions =
        [
            t => t[1] - t[0],
            t => t[1] / t[0],
            t => t[0] / t[1],
            t => (t[0] + t[1]) / (t[0] - t[1]),
        ];
        IEnumerable<Likelihood> all =
            from other in new[] { Mean, Median }
            from function in functions
            from method in new[] { Original(), Extended(), Adjusted() }
            select Likelihood.ForIndependentSamples(Slope, other).Profile(function).With(method);
        foreach (Likelihood each in all.Append(Slope.Profile(b => 1 / b[0])))
        {
            each.ConfidenceInterval()
                .Pieces.Select(piece => (piece.Lower, piece.Upper))
                .Should()
                .Equal((double.NegativeInfinity, double.PositiveInfinity));
            each.Test(each.Estimate[0] + 5).PValue.Should().Be(1);
            each.Test(-100).Remarks.Should().Contain(remark => remark.Contains("fits exactly"));
        }
    }

    [Theory]
    [InlineData(1e-12)]
    [InlineData(1e12)]
    public void APoleIsFoundInAnyUnitsAndFarFromTheEstimate(double unit)
    {
        Likelihood far = Likelihood
            .ForLinearRegression([0.0, 0, 0, 0, 1], [2 * unit, unit, 3 * unit, 4 * unit, 1e7 * unit])
            .Profile(1);

        Likelihood.ForIndependentSamples(far, Mean).Profile(t => t[1] / t[0]).Test(-1).PValue.Should().Be(1);
    }

    [Fact]
    public void AnyOtherFunctionIsRefusedWithTheReason()
    {
        foreach (Likelihood other in new[] { Mean, Median })
        {
            Likelihood sum = Likelihood.ForIndependentSamples(Slope, other).Profile(t => t[0] * t[0] + t[1]);

            sum.Invoking(each => each.ConfidenceInterval())
                .Should()
                .Throw<NotSupportedException>()
                .WithMessage("*fits exactly*no end*");
            sum.Invoking(each => each.Test(10)).Should().Throw<NotSupportedException>();
        }
    }

    [Fact]
    public void ThereIsNoJointTestButTheOtherPairsKeepTheirLevel()
    {
        Likelihood other = Likelihood.ForMean(Values.Select(x => x * x)),
            three = Likelihood.ForIndependentSamples(Slope, Mean, other);

        three.Invoking(each => each.TestEquality()).Should().Throw<NotSupportedException>().WithMessage("*no joint test*");
        IReadOnlyList<SummaryRow> pairs = three.Compare(Comparisons.AllPairs()).Rows;
        pairs.Take(2).Select(row => row.Test.PValue).Should().AllBeEquivalentTo(1);
        pairs[2]
            .Interval.ShouldBeNear(
                Likelihood.ForIndependentSamples(Mean, other).Profile(t => t[1] - t[0]).ConfidenceInterval(),
                1e-6
            );
    }
}
