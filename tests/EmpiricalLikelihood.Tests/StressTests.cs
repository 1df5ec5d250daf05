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

        cases.Where(one => one.Verdict.IsFault && !IsDocumentedLimit(one)).Should().BeEmpty();
        cases.Should().Contain(one => one.Verdict.Finding == Finding.Passed);
    }

    [Theory]
    [InlineData(300)]
    [InlineData(437)]
    public void ARootThatIsOnlyRoundingIsNotHeldAgainstARefusal(int seed) =>
        Drawn.Finding("equations-ratio", seed).Should().Be(Finding.Refused);

    /// <summary>The ratio is estimated at −8e7, and its set has a gap of only 7.</summary>
    [Fact]
    public void AStepOutsideAnEndStopsShortOfTheNextPiece() =>
        Drawn.Finding("samples-quantiles", 3063884).Should().Be(Finding.Passed);

    /// <summary>Each of these once gave a set that its own test contradicted, a false root, or an error.</summary>
    [Theory]
    [InlineData("equations-michaelis-menten", 17, 19, 22, 104, 162, 168, 620, 1667, 2175, 2331, 4219, 427970, 700589, 1058487)]
    [InlineData("equations-decay", 3, 12, 661, 1288, 2315, 3130, 3694)]
    [InlineData("equations-ratio", 448414)]
    [InlineData("equations-instrument", 26935, 26969, 27900, 196343)]
    [InlineData("equations-two-instruments", 106067, 807342, 3040579, 5000978)]
    [InlineData("difference-any", 170860)]
    [InlineData("correlation-huge", 154981, 195941)]
    [InlineData("glm-rare-poisson-log", 149495)]
    [InlineData("function-sharpe", 1200, 1431, 3458)]
    [InlineData("clusters-moments", 28952, 825694)]
    [InlineData("clusters-equations", 20175, 20250, 25518)]
    [InlineData("blocks-linear", 826)]
    [InlineData("glm-gamma-identity", 6586, 7098837)]
    [InlineData("glm-poisson-identity", 976)]
    [InlineData("glm-binomial-cloglog", 6087)]
    [InlineData("linear-huge-y", 776, 134090, 148789, 150154)]
    [InlineData("variance-huge", 382, 1031, 1806, 5239)]
    public void ProfilesWithMinimaApartFromTheEstimateShowNoFault(string name, params int[] seeds)
    {
        Kind[] kinds = [Kind.All.Single(kind => kind.Name == name)];

        seeds.SelectMany(seed => StressRun.Many(1, seed, kinds)).Where(one => one.Verdict.IsFault).Should().BeEmpty();
    }

    [Theory]
    [InlineData("correlation-near-perfect", 107420)]
    [InlineData("glm-gaussian-log", 107897)]
    [InlineData("samples-quantiles", 468611)]
    [InlineData("blocks-moments", 811899)]
    [InlineData("function-crossing", 2000569)]
    [InlineData("glm-gamma-identity", 134539)]
    [InlineData("equations-michaelis-menten", 3074043)]
    public void ASetAndATestThatCannotBeReconciledGiveNoWrongNumber(string name, int seed) =>
        Drawn.Finding(name, seed).Should().NotBe(Finding.WrongNumber);

    /// <summary>In these kinds, an adjusted profile's minimum can run to the end of its domain, such as a mean of 1, beyond which it has none.</summary>
    private static bool IsDocumentedLimit(Case one) =>
        one.Kind is "glm-binomial-log" or "glm-binomial-identity" or "correlation-near-perfect"
        && one.Verdict.Topic is "test: NonConvergenceException (adjusted)" or "test of zero: NonConvergenceException (adjusted)"
        && one.Verdict.Detail.Contains("The adjusted likelihood may have no minimum there");
}
