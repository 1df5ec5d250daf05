using EmpiricalLikelihood.Data;
using static EmpiricalLikelihood.LikelihoodMethod;

namespace EmpiricalLikelihood.Tests.Models;

public class BlockTests
{
    public static TheoryData<string> Names => [.. Examples.All.Keys];

    [Theory]
    [InlineData(2)]
    [InlineData(5)]
    [InlineData(13)]
    public void BlocksSumTheirRowsRoundTheEnd(int length)
    {
        double[] values = Draw.Vector(13, Draw.Source(length).Gaussian);
        int[] starts = [11, 2, 3];
        double[] masses = [1, 10, 100],
            sums = new double[3];
        var (rows, some) = new Blocks(13, length).Restrict(starts);
        var spread = new double[rows.Length];
        some.Sum([.. rows.Select(row => values[row])], sums);
        some.Spread(masses, spread);
        sums.ShouldBeNear(starts.Select(start => Enumerable.Range(start, length).Sum(i => values[i % 13])), 1e-13);
        spread.Should().Equal(rows.Select(row => masses.Where((_, k) => (row - starts[k] + 13) % 13 < length).Sum()));
    }

    [Fact]
    public void AFullStatisticIsThatOfTheBlocksSumsOverTheirLength()
    {
        double[] beta = [3, 1, 0.1];
        double[][] values =
        [
            .. Examples.Rows.Select(row =>
                new[] { 1, row[0], row[1] }.Select(x => x * (row[2] - beta[0] - beta[1] * row[0] - beta[2] * row[1])).ToArray()
            ),
        ];
        IEnumerable<double[]> sums = values.Select(
            (_, i) => Enumerable.Range(0, 3).Select(j => Enumerable.Range(i, 4).Sum(k => values[k % 60][j])).ToArray()
        );
        Examples
            .Named("Linear regression")
            .With(Original())
            .InBlocks(4)
            .Statistic(beta)
            .ShouldBeNear(Likelihood.ForMean(sums).With(Original()).Statistic(0, 0, 0) / 4, 1e-9);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void EveryModelsTestAgreesWithItsSet(string name)
    {
        Likelihood blocks = Examples.Named(name).InBlocks(3).Profile(0);
        FunctionTests.ShouldAgreeWithItsTest(blocks);
        blocks.With(Calibration.Automatic(39)).ConfidenceInterval(0.9).ShouldBeNear(blocks.ConfidenceInterval(0.9), 0.5);
    }

    [Theory]
    [InlineData(0.5, 400)]
    [InlineData(-0.6, 100)]
    [InlineData(0.995, 100)]
    public void TheDefaultLengthFollowsTheAutocorrelation(double rho, int rows)
    {
        Random random = Draw.Source(rows);
        double last = 0;
        double[] series = Draw.Vector(rows, () => last = rho * last + random.Gaussian()),
            centred = [.. series.Select(x => x - series.Average())];
        double found = Math.Min(0.97, Math.Abs(centred.Zip(centred[1..], (a, b) => a * b).Sum()) / centred.Sum(x => x * x)),
            length = Math.Min(rows / 5, Math.Ceiling(Math.Sqrt(rows * 2 * found / (1 - found * found))));
        Likelihood mean = Likelihood.ForMean(series).InBlocks();
        mean.Test(0).Sampling.Should().Be($"blocks of length {length}");
        mean.EffectiveSampleSize.ShouldBeNear(rows / length, 1e-12);
        mean.Test(0).Remarks.Any(remark => remark.Contains("too persistent")).Should().Be(rho > 0.9);
    }

    [Fact]
    public void BadBlocksAreRefused()
    {
        Likelihood fit = Examples.Named("Linear regression");
        Assert.Throws<ArgumentOutOfRangeException>("length", () => fit.InBlocks(0));
        Assert.Throws<ArgumentOutOfRangeException>("length", () => fit.InBlocks(16)).Message.Should().Contain("3.75 blocks");
        Assert.Throws<NotSupportedException>(() => Likelihood.ForMean([1.0, 2, 3], [2, 2, 2]).InBlocks());
        Assert.Throws<NotSupportedException>(() => Likelihood.ForProportion(3, 10).InBlocks());
    }
}
