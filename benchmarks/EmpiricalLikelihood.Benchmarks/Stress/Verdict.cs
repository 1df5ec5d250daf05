namespace EmpiricalLikelihood.Benchmarks.Stress;

internal enum Finding
{
    Passed,
    Refused,
    ErrorThrown,
    WrongNumber,
}

/// <param name="Finding">How the problem ended.</param>
/// <param name="Topic">The check or the refusal, by which problems are counted.</param>
/// <param name="Detail">The numbers or the message.</param>
internal sealed record Verdict(Finding Finding, string Topic = "", string Detail = "")
{
    public bool IsFault => Finding is Finding.ErrorThrown or Finding.WrongNumber;

    public static Verdict Wrong(string topic, string detail) => new(Finding.WrongNumber, topic, detail);
}
