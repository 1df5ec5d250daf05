using EmpiricalLikelihood.Benchmarks.Stress;

namespace EmpiricalLikelihood.Tests;

/// <summary>A slice of the benchmarks' stress command.</summary>
public class StressTests
{
    private const int ProblemsOfEachKind = 6;

    public static TheoryData<string> Kinds => [.. Kind.All.Select(kind => kind.Name)];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void SeededProblemsShowNoFault(string name)
    {
        Case[] cases = StressRun.Many(ProblemsOfEachKind, firstSeed: 0, [Kind.All.Single(kind => kind.Name == name)]);

        cases.Where(one => one.Verdict.IsFault).Should().BeEmpty();
        cases.Should().Contain(one => one.Verdict.Finding == Finding.Passed);
    }

    [Theory]
    [InlineData(300)]
    [InlineData(437)]
    public void ARootThatIsOnlyRoundingIsNotHeldAgainstARefusal(int seed) =>
        StressRun
            .Many(1, seed, [Kind.All.Single(kind => kind.Name == "equations-ratio")])
            .Single()
            .Verdict.Finding.Should()
            .Be(Finding.Refused);
}
