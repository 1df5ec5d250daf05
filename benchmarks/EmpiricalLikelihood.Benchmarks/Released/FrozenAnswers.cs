#nullable enable
using System.Collections.Concurrent;

namespace EmpiricalLikelihood.Benchmarks.Released;

/// <summary>The commands that freeze one build's answers, and hold another build to them.</summary>
internal static class FrozenAnswers
{
    private static readonly TimeSpan Slow = TimeSpan.FromSeconds(2),
        Hung = TimeSpan.FromSeconds(30);

    public static int Freeze(string path, int count)
    {
        File.WriteAllLines(
            path,
            Enumerable.Range(0, count).Select(seed => Watched(seed, () => Sheet.Of(seed))?.ToJson()).OfType<string>()
        );
        return 0;
    }

    /// <returns>The exit code: 1 for a new exception, a lost piece or a silent move, and 2 for an unknown family.</returns>
    public static int Compare(string path, string[] families)
    {
        string[] known = [.. Family.All.Select(family => family.Name)];
        if (families.Except(known).FirstOrDefault() is { } unknown)
        {
            Console.Error.WriteLine($"There is no family {unknown}. The families are: {string.Join(", ", known)}.");
            return 2;
        }

        Sheet[] frozen = [.. Sheet.Read(path).Where(sheet => families.Length == 0 || families.Contains(sheet.Family))];
        (Sheet Old, Sheet New)[] pairs =
        [
            .. Partitioner
                .Create(frozen, loadBalance: true)
                .AsParallel()
                .AsOrdered()
                .WithDegreeOfParallelism(2)
                .Select(sheet =>
                    (
                        sheet,
                        Watched(sheet.Seed, sheet.AskAgain) ?? sheet with { Milliseconds = Hung.TotalMilliseconds, Answers = [] }
                    )
                ),
        ];

        Console.WriteLine("Same is to 1e-6, of the answers that are not far out. Silent and Remarked moved by over 2%.\n");
        Console.WriteLine(
            Line(
                "Family",
                "Answers",
                "Same",
                "Slight",
                "Silent",
                "Remarked",
                "Far out",
                "Far moved",
                "Lost",
                "Gained",
                "Throws",
                "Old s",
                "New s"
            )
        );
        foreach (var family in pairs.GroupBy(pair => pair.Old.Family))
            PrintTotals(family.Key, [.. family]);
        PrintTotals("all", pairs);
        Console.WriteLine();

        Change[] changes = Changes(pairs);
        foreach (Change change in changes.Where(change => change.Kind != ChangeKind.Same).OrderBy(change => change.Kind))
            Console.WriteLine(change);
        return changes.Any(change => change.Kind is ChangeKind.NewException or ChangeKind.LostPiece or ChangeKind.Silent) ? 1 : 0;
    }

    /// <summary>Prints every answer of one problem, with its remarks or its exception's stack.</summary>
    public static int Show(string path, int seed)
    {
        if (Array.Find(Sheet.Read(path), sheet => sheet.Seed == seed) is not { } frozen)
        {
            Console.Error.WriteLine($"{path} has no seed {seed}.");
            return 2;
        }

        Sheet now = frozen.AskAgain();
        foreach (Change change in Change.Between(frozen, now))
            Console.WriteLine($"{change}\n{change.New.Detail}".TrimEnd());
        Console.WriteLine($"{frozen.Milliseconds} ms -> {now.Milliseconds} ms, with compiling");
        return 0;
    }

    /// <summary>Null for a problem that hangs. Its thread cannot be stopped safely, so it runs until the process ends.</summary>
    private static Sheet? Watched(int seed, Func<Sheet> answer)
    {
        Task<Sheet> work = Task.Factory.StartNew(answer, TaskCreationOptions.LongRunning);
        if (!work.Wait(Slow))
            Console.Error.WriteLine($"Seed {seed} has taken over {Slow.TotalSeconds} s.");
        if (work.Wait(Hung - Slow))
            return work.Result;
        Console.Error.WriteLine($"Seed {seed} is given up after {Hung.TotalSeconds} s.");
        return null;
    }

    private static Change[] Changes((Sheet Old, Sheet New)[] pairs) =>
        [.. pairs.SelectMany(pair => Change.Between(pair.Old, pair.New))];

    private static void PrintTotals(string name, (Sheet Old, Sheet New)[] pairs)
    {
        Change[] changes = Changes(pairs);
        int Count(ChangeKind kind) => changes.Count(change => change.Kind == kind);
        double same = changes
            .Where(change => !change.IsFarOut && change.Old.Error is null)
            .Average(change => change.Kind == ChangeKind.Same ? 1 : (double?)0)
            ?? 1;
        Console.WriteLine(
            Line(
                name,
                changes.Length,
                $"{same:F4}",
                Count(ChangeKind.Slight),
                Count(ChangeKind.Silent),
                Count(ChangeKind.Remarked),
                changes.Count(change => change.IsFarOut),
                Count(ChangeKind.FarOut),
                Count(ChangeKind.LostPiece),
                Count(ChangeKind.GainedPiece),
                Count(ChangeKind.NewException),
                $"{pairs.Sum(pair => pair.Old.Milliseconds) / 1000:F2}",
                $"{pairs.Sum(pair => pair.New.Milliseconds) / 1000:F2}"
            )
        );
    }

    private static string Line(string name, params object[] cells) =>
        $"{name, -17}{string.Concat(cells.Select(cell => $"{cell, 10}"))}";
}
