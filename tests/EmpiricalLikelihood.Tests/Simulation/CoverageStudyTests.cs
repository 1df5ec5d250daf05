using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using static EmpiricalLikelihood.LikelihoodMethod;

namespace EmpiricalLikelihood.Tests.Simulation;

[Trait("Category", "Simulation")]
public class CoverageStudyTests
{
    private static readonly CoverageStudy Skewed = CoverageStudy
        .ForMean(new ChiSquared(1), 1, 10)
        .WithMethods(Original(), Extended(), Bartlett(), AdjustedSecondOrder())
        .WithLevels(0.9, 0.99);

    [Fact]
    public void CoverageMatchesAnIndependentSimulation()
    {
        double[] expected = [0.8994, 0.9424];
        foreach (var (row, coverage) in CoverageStudy.ForMean(new Normal(3, 2), 3, 10).Run(20_000).Rows.Zip(expected))
        {
            row.StandardError.ShouldBeNear(Math.Sqrt(coverage * (1 - coverage) / 20_000), 0.05);
            row.Coverage.ShouldBeNear(coverage, 0, 4 * row.StandardError);
        }
    }

    [Fact]
    public void EveryFigureMatchesTheSamplesThatWereDrawn()
    {
        var samples = new List<Likelihood>();
        CoverageResult result = CoverageStudy
            .ForModel(
                random =>
                {
                    samples.Add(Likelihood.ForMean(Draw.Vector(8, random.Skewed)));
                    return samples[^1];
                },
                [1]
            )
            .WithMethods(AdjustedSecondOrder(), Bartlett())
            .Run(500, maxDegreeOfParallelism: 1);

        ConfidenceInterval[] intervals = [.. samples.Select(sample => sample.With(AdjustedSecondOrder()).ConfidenceInterval())];
        double[] lengths = [.. intervals.Select(interval => interval.Upper - interval.Lower)];
        CoverageRow row = result.Rows[0];
        row.Coverage.Should().Be(intervals.Count(interval => interval.Contains(1)) / 500.0);
        row.UnboundedShare.Should().Be(lengths.Count(double.IsInfinity) / 500.0).And.BePositive();
        row.MeanLength.ShouldBeNear(lengths.Where(double.IsFinite).Average(), 1e-13);
        row.MedianLength.ShouldBeNear(lengths.Median(), 2.5e-4);
        result
            .Rows[1]
            .UndefinedShare.Should()
            .Be(samples.Count(sample => sample.Model.Bartlett.Estimate >= 8) / 500.0)
            .And.BePositive();
    }

    [Fact]
    public void SingularSamplesDoNotCover()
    {
        CoverageRow row = CoverageStudy.ForMean(new Bernoulli(0.5), 0.5, 2).Run(4000).Rows[0];
        row.UndefinedShare.ShouldBeNear(0.5, 0, 0.03);
        (row.Coverage + row.UndefinedShare).ShouldBeNear(1, 1e-15);
    }

    [Fact]
    public void ThreadsAndRangesDoNotChangeABit()
    {
        CoverageResult whole = Skewed.Run(900, seed: 4, maxDegreeOfParallelism: 1);
        Skewed
            .Run(900, seed: 4, maxDegreeOfParallelism: 5)
            .Rows.Should()
            .BeEquivalentTo(whole.Rows, o => o.Excluding(row => row.Method));
        Skewed
            .Run(600, seed: 4, firstReplicate: 300)
            .Add(Skewed.Run(300, seed: 4))
            .Rows.Should()
            .BeEquivalentTo(whole.Rows, o => o.Excluding(row => row.Method));
        Skewed.Run(900, seed: 5).Rows[0].MeanLength.Should().NotBe(whole.Rows[0].MeanLength);
    }

    [Fact]
    public void ResultsThatOverlapOrDifferAreNotAdded()
    {
        CoverageResult result = Skewed.Run(10);
        Assert
            .Throws<ArgumentException>("other", () => result.Add(Skewed.Run(10, firstReplicate: 9)))
            .Message.Should()
            .Contain("replicate 9");
        Assert.Throws<ArgumentException>("other", () => result.Add(Skewed.WithLevels(0.5).Run(10, seed: 1)));
    }

    [Fact]
    public void ProgressRisesToOneAndAStudyCanBeCancelled()
    {
        var progress = new Recorder();
        Skewed.Run(300, progress: progress);
        progress.Should().BeInAscendingOrder().And.EndWith(1).And.HaveCountGreaterThan(10);

        using var source = new CancellationTokenSource();
        Assert.Throws<OperationCanceledException>(() =>
            Skewed.Run(10_000, progress: new Recorder(source.Cancel), cancellationToken: source.Token)
        );
    }

    [Fact]
    public void FaultsAreNotCountedAsUndefined()
    {
        Assert.Throws<FormatException>(() => CoverageStudy.ForMean(_ => throw new FormatException(), [0], 5).Run(10));
        Assert.Throws<ArgumentException>("population", () => CoverageStudy.ForMean(_ => [1, 2], [0], 5).Run(10));
        Assert
            .Throws<NonConvergenceException>(() =>
                CoverageStudy
                    .ForModel(
                        random => Likelihood.ForMean(Draw.Vector(9, random.Skewed)).With(new SolverOptions(maxIterations: 1)),
                        [1]
                    )
                    .Run(10)
            )
            .Message.Should()
            .Contain("replicate");
    }

    [Fact]
    public void AResultPrintsAsATable() =>
        Skewed
            .Run(10)
            .ToString()
            .Split('\n')
            .Should()
            .HaveCount(10)
            .And.ContainMatch("BEL*99%*")
            .And.ContainMatch("Method*Median length*");
}
