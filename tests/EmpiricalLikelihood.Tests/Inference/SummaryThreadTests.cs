using EmpiricalLikelihood.Inference;

namespace EmpiricalLikelihood.Tests.Inference;

public class SummaryThreadTests
{
    private static readonly double[][] Rows = Draw.Rows(2000, 3, Draw.Source(4).Skewed);
    private static readonly Likelihood Mean = Likelihood.ForMean(Rows);

    [Theory]
    [InlineData("Mean")]
    [InlineData("Linear regression")]
    [InlineData("Generalized linear model")]
    public void TheThreadsDoNotChangeABit(string name)
    {
        double[] Numbers(int threads)
        {
            Likelihood likelihood = Examples.All[name](Rows, null).With(Threads(threads));
            return
            [
                .. likelihood
                    .Summary()
                    .Rows.SelectMany(row => new[] { row.Interval.Lower, row.Interval.Upper, row.Test.Statistic }),
                .. likelihood.ConfidenceIntervals(0.9).SelectMany(interval => new[] { interval.Lower, interval.Upper }),
            ];
        }
        Numbers(4).Should().Equal(Numbers(1));
    }

    [Fact]
    public void RowsOverlapAndShareTheThreadsAllowed()
    {
        int expected = Math.Min(2, Environment.ProcessorCount);
        using var meeting = new Barrier(expected);
        RowScheduler
            .Run(Mean.Model, Mean.Dimension, Threads(2), (row, options) =>
                (row >= expected || meeting.SignalAndWait(TimeSpan.FromMinutes(1)), options.Threads)
            )
            .Should()
            .AllBeEquivalentTo((true, expected == 2 ? 1 : 2));
    }

    [Fact]
    public void OneThreadOrATinyProblemStaysOnTheCallersThread()
    {
        foreach (var (likelihood, threads) in new[] { (Mean, 1), (Examples.Named("Mean"), 4) })
        {
            RowScheduler
                .Run(likelihood.Model, likelihood.Dimension, Threads(threads), (_, _) =>
                {
                    Thread.Sleep(10);
                    return Environment.CurrentManagedThreadId;
                })
                .Should()
                .AllBeEquivalentTo(Environment.CurrentManagedThreadId);
        }
    }

    [Fact]
    public void TheFirstRowsExceptionComesThroughThoughItIsThrownLast()
    {
        static int Fail(int row, SolverOptions options)
        {
            Thread.Sleep(row == 0 ? 100 : 0);
            throw new FormatException($"row {row}");
        }
        Assert
            .Throws<FormatException>(() => RowScheduler.Run(Mean.Model, Mean.Dimension, Threads(4), Fail))
            .Message.Should()
            .Be("row 0");
    }

    [Fact]
    public void SimulationsTakeTheirTurns()
    {
        var progress = new Recorder();
        Mean.With(Threads(4)).With(Calibration.Bootstrap(99, 0, null, progress)).Summary();
        progress.Should().HaveCount(3 * 99);
        progress.Chunk(99).Should().AllSatisfy(run => run.Should().BeInAscendingOrder().And.EndWith(1));
    }

    private static SolverOptions Threads(int count) => new(maxDegreeOfParallelism: count);
}
