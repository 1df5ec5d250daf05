namespace EmpiricalLikelihood.Benchmarks.Stress;

/// <summary>Counts and times by kind, then the refusals, then each fault with its first seeds.</summary>
internal static class StressReport
{
    private const int SeedsShown = 4;

    public static void Print(Case[] cases)
    {
        Console.WriteLine(
            "| Kind | Problems | Refused | Error thrown | Wrong number | Seconds | Slowest seed |\n|---|--:|--:|--:|--:|--:|--:|"
        );
        foreach (var kind in cases.GroupBy(one => one.Kind).OrderBy(kind => kind.Key, StringComparer.Ordinal))
            Row(kind.Key, [.. kind]);
        Row("All", cases);

        var refusals = cases.Where(one => one.Verdict.Finding == Finding.Refused).CountBy(one => one.Verdict.Topic);
        Console.WriteLine(
            $"\nRefused: {string.Join(", ", refusals.Select(reason => $"{reason.Key} {reason.Value}").DefaultIfEmpty("none"))}"
        );
        if (cases.Any(one => one.Verdict.IsFault))
            Faults(cases.Where(one => one.Verdict.IsFault));
    }

    private static void Row(string name, Case[] cases)
    {
        int Count(Finding finding) => cases.Count(one => one.Verdict.Finding == finding);
        Case slowest = cases.MaxBy(one => one.Seconds)!;
        Console.WriteLine(
            $"| {name} | {cases.Length} | {Count(Finding.Refused)} | {Count(Finding.ErrorThrown)} | {Count(Finding.WrongNumber)} "
                + $"| {cases.Sum(one => one.Seconds):F1} | {slowest.Seed} ({slowest.Seconds:F2} s) |"
        );
    }

    private static void Faults(IEnumerable<Case> faults)
    {
        Console.WriteLine("\n`stress 1 <seed> <kind>` prints a problem in full.\n");
        Console.WriteLine("| Fault | Kind | Check | Count | First seeds | The first |\n|---|---|---|--:|---|---|");
        foreach (
            var group in faults.GroupBy(one => (one.Verdict.Finding, one.Kind, one.Verdict.Topic)).OrderBy(group => group.Key)
        )
        {
            var (finding, kind, topic) = group.Key;
            Console.WriteLine(
                $"| {(finding == Finding.WrongNumber ? "Wrong number" : "Error thrown")} | {kind} | {topic} | {group.Count()} "
                    + $"| {string.Join(", ", group.Take(SeedsShown).Select(one => one.Seed))} | {group.First().Verdict.Detail} |"
            );
        }
    }
}
