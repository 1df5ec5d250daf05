#nullable enable

namespace EmpiricalLikelihood.Benchmarks.Stress;

/// <summary>Prints a run's counts as Markdown, with ordinary and hard problems apart, and then its failures.</summary>
internal static class StressReport
{
    private const double SlowSeconds = 5;

    private static readonly Finding[] Columns =
    [
        Finding.Right,
        Finding.Remarked,
        Finding.ShortInSilence,
        Finding.OtherInSilence,
        Finding.Refused,
        Finding.Exception,
    ];

    /// <summary>Every ordinary problem is right, none is slow, and at most 1 in 1,000 hard ones is short in silence.</summary>
    public static bool Passes(Case[] cases) =>
        cases.All(one => !IsSlow(one) && (one.IsHard || one.Verdict.Finding == Finding.Right))
        && 1000 * cases.Count(one => one.Verdict.Finding == Finding.ShortInSilence) <= cases.Count(one => one.IsHard);

    public static void Print(Case[] cases)
    {
        foreach (var half in cases.GroupBy(one => one.IsHard).OrderBy(half => half.Key))
        {
            Console.WriteLine(
                $"\n| {(half.Key ? "Hard" : "Ordinary")} | Problems | Right | Remarked | Short in silence | Other in silence | Refused | Exceptions | Slowest, s | Over {SlowSeconds} s |"
            );
            Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|");
            foreach (Kind kind in Kind.All)
                PrintRow(kind.Name, [.. half.Where(one => one.Kind == kind.Name)]);
            PrintRow("All", [.. half]);
            Console.WriteLine(
                $"\nThe independent search judged {half.Count(one => one.Verdict.WasSearched):N0}, and {half.Count(one => one.Verdict.HasDoubt):N0} intervals "
                    + $"had a search's remark. The library took {1000 * half.Average(one => one.Verdict.Seconds):F1} ms a problem."
            );
        }
        Console.WriteLine();
        IEnumerable<Case> failures = cases.Where(one => IsSlow(one) || one.Verdict.Finding > Finding.Refused);
        foreach (var (seed, kind, isHard, (finding, detail, seconds, _, _)) in failures.OrderBy(one => one.IsHard))
            Console.WriteLine($"- `{Case.Command(seed, kind, isHard)}`: {finding}, {seconds:F2} s. {detail}");
    }

    private static bool IsSlow(Case one) => one.Verdict.Seconds > SlowSeconds;

    private static void PrintRow(string name, Case[] cases)
    {
        if (cases.Length == 0)
            return;
        IEnumerable<string> counts = Columns.Select(finding => $"{cases.Count(one => one.Verdict.Finding == finding):N0}");
        Console.WriteLine(
            $"| {name} | {cases.Length:N0} | {string.Join(" | ", counts)} | {cases.Max(one => one.Verdict.Seconds):F2} | {cases.Count(IsSlow)} |"
        );
    }
}
