#nullable enable
namespace EmpiricalLikelihood.Benchmarks.Released;

/// <summary>How an answer differs from the frozen one, the gravest first.</summary>
internal enum ChangeKind
{
    NewException,
    LostPiece,
    GainedPiece,

    /// <summary>Moved by over 2%, with no more remarks than it had.</summary>
    Silent,

    /// <summary>Moved by over 2%, with a remark that it lacked.</summary>
    Remarked,

    /// <summary>Moved by between 1e-6 and 2%.</summary>
    Slight,

    /// <summary>The frozen answer is an exception, and the new one is not.</summary>
    NowAnswered,

    /// <summary>A statistic that moved, but was and is far out.</summary>
    FarOut,
    Same,
}

/// <summary>A frozen answer beside this build's.</summary>
internal sealed record Change(Sheet Problem, Answer Old, Answer New)
{
    private const double Tolerance = 1e-6,
        Large = 0.02,
        FarPValue = 1e-10;

    public bool IsFarOut => Old.Test?[1] < FarPValue && New.Test?[1] < FarPValue;

    public ChangeKind Kind =>
        Old.Error is not null ? (New.Error is null ? ChangeKind.NowAnswered : ChangeKind.Same)
        : New.Error is not null ? ChangeKind.NewException
        : New.Set?.Length < Old.Set?.Length ? ChangeKind.LostPiece
        : New.Set?.Length > Old.Set?.Length ? ChangeKind.GainedPiece
        : Distance <= Tolerance ? ChangeKind.Same
        : IsFarOut ? ChangeKind.FarOut
        : Distance <= Large ? ChangeKind.Slight
        : New.Remarks > Old.Remarks ? ChangeKind.Remarked
        : ChangeKind.Silent;

    /// <summary>
    /// The largest move, over a set's width or a statistic's size. The width of an unbounded set is the range of its finite
    /// ends and its estimate. A statistic's size is raised a little, since one near 0 has no relative accuracy.
    /// </summary>
    private double Distance =>
        Old.Set is { } set ? Move(set, New.Set!, Width([.. set.Where(double.IsFinite)]))
        : Old.Test is { } test ? Move(test[..1], New.Test!, test[0] + 1e-3)
        : Move(Old.Point!, New.Point!, Width([0, .. Old.Point!.Where(double.IsFinite)]));

    public static IEnumerable<Change> Between(Sheet frozen, Sheet now) =>
        frozen.Answers.Select(old => new Change(
            frozen,
            old,
            Array.Find(now.Answers, answer => answer.Question == old.Question)
                ?? new(old.Question) { Error = nameof(TimeoutException) }
        ));

    public override string ToString() =>
        $"{Kind}: {Problem}, {Old.Question}{(Old.At is null ? "" : " at " + Answer.List(Old.At))}: {Old} -> {New}";

    private static double Width(double[] values) =>
        values.Length > 0 && values.Max() > values.Min() ? values.Max() - values.Min() : 1;

    private static double Move(double[] old, double[] now, double unit) =>
        old.Zip(now, (a, b) => a.Equals(b) ? 0
                : double.IsFinite(a - b) ? Math.Abs(a - b) / unit
                : double.PositiveInfinity)
            .Max();
}
