using System.Text.Json;

namespace EmpiricalLikelihood.Tests.Inference;

/// <summary>The test of zero that a summary does not print, since zero is impossible.</summary>
public class HiddenTestTests
{
    private static readonly Likelihood Variance = Likelihood.ForVariance([
        49.0,
        -67,
        8,
        16,
        6,
        23,
        28,
        41,
        14,
        29,
        56,
        24,
        75,
        60,
        -48,
    ]);

    [Fact]
    public void PrintingDoesNotComputeItAndAnExceptionIsNotKept()
    {
        var test = new HypothesisTest(4.5, 1, 0.034);
        int reads = 0;
        var row = new SummaryRow(new(0.1, 0.9, 0.5), () => ++reads == 1 ? throw new FormatException() : test);

        $"{row} {new Summary([row])}".Should().NotContain("p-value");
        reads.Should().Be(0);
        Assert.Throws<FormatException>(() => row.Test);
        row.Test.Should().BeSameAs(test);
    }

    [Fact]
    public void ItsRemarksAreNotPrinted()
    {
        Summary summary = Variance.With(new SolverOptions(maxIterations: 1)).Summary();
        summary.ToString().Should().NotContain("the test of");
    }

    [Fact]
    public void ItOutlivesTheCallsTokenAndListener()
    {
        using var source = new CancellationTokenSource();
        var progress = new Recorder();
        Likelihood simulated = Variance.With(Calibration.Bootstrap(39));
        SummaryRow row = simulated.With(source.Token).With(progress).Summary().Rows[0];
        source.Cancel();
        progress.Clear();

        row.Test.ToString().Should().Be(simulated.Test(0).ToString());
        progress.Should().BeEmpty();
    }

    [Fact]
    public void EveryThreadGetsTheSameOne()
    {
        SummaryRow row = Variance.Summary().Rows[0];
        Enumerable.Range(0, 8).AsParallel().Select(_ => row.Test).Distinct().Should().ContainSingle();
    }

    [Fact]
    public void ItIsSerialized() =>
        JsonSerializer.Serialize(Variance.Summary()).Should().Contain(JsonSerializer.Serialize(Variance.Test(0)));
}
