using EmpiricalLikelihood.Calibrations;
using EmpiricalLikelihood.Numerics;
using MathNet.Numerics.Distributions;
using static EmpiricalLikelihood.LikelihoodMethod;

namespace EmpiricalLikelihood.Tests.Calibrations;

public class ResamplingTests
{
    private const int Replicates = 19,
        Seed = 7;

    public static TheoryData<string> Models => [.. Examples.All.Keys];

    /// <summary>The same draws, but each resample is written out row by row and fitted as a caller would fit it.</summary>
    [Theory]
    [MemberData(nameof(Models))]
    public void TheBootstrapIsThatOfResamplesFittedAfresh(string name)
    {
        // Rounding makes ties, and the first ten rows occur twice.
        double[][] rows =
        [
            .. Examples.Rows.Concat(Examples.Rows[..10]).Select(row => row.Select(x => Math.Round(x, 1)).ToArray()),
        ];
        Likelihood fit = Examples.All[name](rows, null);
        double[] chances = name == "Extra equations" ? [.. fit.With(Original()).Evaluate(fit.Estimate).Weights] : null;
        Likelihood Resample(int index)
        {
            RandomStream stream = new RandomStream().Restart(Seed, index);
            double[][] drawn = DrawRows(rows, chances, stream);
            return name == "Mean difference"
                ? Likelihood.ForMeanDifference(Examples.Y(drawn), DrawRows(rows, null, stream).Select(r => r[0]).ToArray())
                : Examples.All[name](drawn, null);
        }

        Likelihood[] resamples = [.. Enumerable.Range(0, Replicates).Select(Resample)];
        foreach (LikelihoodMethod method in new[] { Original(), Extended(), Adjusted() })
        {
            Likelihood bootstrap = fit.With(method).With(Calibration.Bootstrap(Replicates, Seed));
            Enumerable
                .Range(1, Replicates)
                .Select(rank => bootstrap.ConfidenceRegion(rank / (Replicates + 1.0)).CriticalValue)
                .ShouldBeNear(resamples.Select(resample => resample.With(method).Statistic(fit.Estimate)).Order(), 1e-7, 1e-10);
        }
    }

    [Theory]
    [InlineData("Mean")]
    [InlineData("Mean, profile")]
    [InlineData("Quantile")]
    [InlineData("Mean difference")]
    [InlineData("Variance")]
    [InlineData("Correlation")]
    [InlineData("Linear regression, profile")]
    public void AReplicateAllocatesNothingOfTheDatasSize(string name)
    {
        Likelihood likelihood = Examples.All[name](LargeSample(), null);
        ShouldAllocateLittle(likelihood, count => Calibration.Bootstrap(count, Seed, 1));
    }

    [Fact]
    public void NorDoesAMeansWhateverTheMethodOrTheWeights()
    {
        double[] values = Examples.Y(LargeSample());
        foreach (LikelihoodMethod method in new[] { Adjusted(), Bartlett() })
        {
            ShouldAllocateLittle(Likelihood.ForMean(values).With(method), count => Calibration.Bootstrap(count, Seed, 1));
            ShouldAllocateLittle(Likelihood.ForMean(values).With(method), count =>
                Calibration.Gaussian(count, Seed, 1, new Recorder())
            );
        }
        ShouldAllocateLittle(Likelihood.ForMean(values[..4000], values[..4000].Select(_ => 25.0)), count =>
            Calibration.Bootstrap(count, Seed, 1)
        );
    }

    [Fact]
    public void NorDoesTheNoiseOfTheAutomaticRule()
    {
        Likelihood mean = Likelihood.ForMean(LargeSample());
        var subject = new StatisticToCalibrate(mean.Model, Extended(), mean.Options.ForResample());
        ShouldAllocateLittle(mean, count =>
            BootstrapRule.SimulateSmoothed(subject, SimulationPlan.Of(count, Seed, 1, null, default), 0.05)
        );
    }

    [Fact]
    public void NormalValuesAreMathNets()
    {
        RandomStream ours = new RandomStream().Restart(Seed, 0),
            theirs = new RandomStream().Restart(Seed, 0);
        for (int length = 1; length < 100; length++)
        {
            var (actual, expected) = (new double[length], new double[length]);
            ours.NextNormals(0.3, actual);
            Normal.Samples(theirs, expected, 0, 0.3);
            actual.Should().Equal(expected);
        }
    }

    private static double[][] LargeSample() => Draw.Rows(10_000, 3, Draw.Source(3).Skewed);

    private static void ShouldAllocateLittle(Likelihood likelihood, Func<int, Calibration> calibration) =>
        ShouldAllocateLittle(likelihood, simulate: count => likelihood.With(calibration(count)).CountSingularResamples());

    /// <summary>Further replicates must cost less than two bytes a row each. One copy of a column would be eight.</summary>
    private static void ShouldAllocateLittle(Likelihood likelihood, Action<int> simulate)
    {
        long Bytes(int replicates)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            simulate(replicates);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // Workspaces grow once, to the largest resample.
        Bytes(60);
        long few = Bytes(10);
        ((Bytes(60) - few) / 50).Should().BeLessThan(2 * likelihood.Model.Units.Count, $"{likelihood}");
    }

    /// <summary>Unequal chances are drawn on a grid of 2³⁰ points.</summary>
    private static double[][] DrawRows(double[][] rows, double[] chances, RandomStream stream)
    {
        var draws = new int[rows.Length];
        stream.NextIndices(0, chances is null ? rows.Length : 1 << 30, draws);
        return [.. draws.Select(draw => rows[chances is null ? draw : RowAt((draw + 0.5) / (1 << 30))])];

        int RowAt(double share) => chances.TakeWhile(chance => (share -= chance) >= 0).Count();
    }
}
