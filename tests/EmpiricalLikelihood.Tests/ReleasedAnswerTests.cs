using EmpiricalLikelihood.Benchmarks.Released;

namespace EmpiricalLikelihood.Tests;

/// <summary>A slice of the benchmarks' compare command. The file has quick problems of those that `freeze` writes with version 1.1.0.</summary>
public class ReleasedAnswerTests
{
    [Fact]
    public void OrdinaryProblemsKeepTheirAnswers()
    {
        Sheet[] frozen = Sheet.Read(Path.Combine(AppContext.BaseDirectory, "Reference", "released.jsonl"));

        Change[] changes = [.. frozen.SelectMany(sheet => Change.Between(sheet, sheet.AskAgain()))];

        frozen.Select(sheet => sheet.Family).Should().Contain(Family.All.Select(family => family.Name));
        Lines(ChangeKind.NewException, ChangeKind.LostPiece).Should().BeEmpty();

        // A lower minimum can be missed in silence, but here only by a test that rejects at any usual level.
        changes
            .Should()
            .NotContain(change => change.Kind == ChangeKind.Silent && (change.Old.Test == null || change.Old.Test[1] > 1e-6));

        // An adjusted test that has levelled off may end at another minimum, and then says so.
        changes
            .Where(change => change.Kind is ChangeKind.GainedPiece or ChangeKind.Slight or ChangeKind.Silent)
            .Where(change => change.New.Remarks <= change.Old.Remarks)
            .Should()
            .HaveCountLessThanOrEqualTo(changes.Length / 100);

        IEnumerable<string> Lines(params ChangeKind[] kinds) =>
            changes.Where(change => kinds.Contains(change.Kind)).Select(change => change.ToString());
    }
}
