using EmpiricalLikelihood.Benchmarks.Stress;

namespace EmpiricalLikelihood.Tests;

/// <summary>A slice of the benchmarks' stress command, and proof that its judge sees faults.</summary>
public class StressTests
{
    private static readonly double[] Gains = [49, -67, 8, 16, 6, 23, 28, 41, 14, 29, 56, 24, 75, 60, -48];

    public static TheoryData<string> Kinds => [.. Kind.All.Select(kind => kind.Name)];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void AnOrdinaryProblemIsRight(string name)
    {
        Verdict verdict = StressRun.One(seed: 0, [Kind.All.Single(kind => kind.Name == name)], isHard: false).Verdict;

        verdict.Finding.Should().Be(Finding.Right, verdict.Detail);
    }

    [Fact]
    public void ASetThatIsCutIsShort() =>
        Judge(values => Likelihood.ForMean(values).Within([15], [100])).Should().Be(Finding.ShortInSilence);

    [Fact]
    public void ASetOfValuesSpreadOutIsTooLong() =>
        Judge(values => Likelihood.ForMean(values.Select(value => value + 0.01 * (value - values.Average()))))
            .Should()
            .Be(Finding.OtherInSilence);

    [Fact]
    public void AnAnswerThatDependsOnTheOrderOfTheRowsIsWrong() =>
        Judge(values => Likelihood.ForMean(values.Index().Select(row => row.Item + row.Index - 7)), isSearched: false)
            .Should()
            .Be(Finding.OtherInSilence);

    [Fact]
    public void AnOrdinaryProblemMayNotBeRefused() =>
        Judge(_ => throw new NotSupportedException()).Should().Be(Finding.Exception);

    /// <summary>Judges a faulty likelihood as if it were that of the mean.</summary>
    private static Finding Judge(Func<double[], Likelihood> fit, bool isSearched = true)
    {
        var source = new Source(0);
        Sample sample = Summaries.Means(source, Gains);
        Model faulty = sample.Model with
        {
            Fit = data => fit(Arrays.Column(data.Rows, 0)),
            Refit = isSearched ? sample.Model.Refit : null,
            Equations = null,
        };
        sample = sample with { Model = faulty, Frequencies = Arrays.Repeat(Gains.Length, () => 1.0) };
        return new Trial(
            new(
                [sample],
                [
                    [1],
                ]
            ),
            source,
            null
        ).Run().Finding;
    }
}
