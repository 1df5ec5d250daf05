#nullable enable

using System.Collections.Concurrent;
using System.Diagnostics;

namespace EmpiricalLikelihood.Benchmarks.Stress;

/// <summary>One problem's result. Its seed and its kind's name reproduce it.</summary>
internal sealed record Case(int Seed, string Kind, Verdict Verdict, double Seconds);

/// <summary>Draws seeded problems and tries each.</summary>
internal static class StressRun
{
    /// <summary>A problem that takes longer is named at once, since it may never end.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    /// <summary>The command. A single problem is printed in full.</summary>
    /// <param name="args">A count, a first seed and the start of a kind's name, each optional.</param>
    /// <returns>The exit code: 1 if any number was wrong, and 2 for bad arguments.</returns>
    public static int Command(string[] args)
    {
        int count = 10_000,
            firstSeed = 0;
        Kind[] kinds = [.. Kind.All.Where(kind => args.Length < 3 || kind.Name.StartsWith(args[2], StringComparison.Ordinal))];

        // One kind's whole name can be the start of another's.
        if (args.Length > 2 && Array.Find(kinds, kind => kind.Name == args[2]) is { } named)
            kinds = [named];
        if (
            (args.Length > 0 && !int.TryParse(args[0], out count))
            || (args.Length > 1 && !int.TryParse(args[1], out firstSeed))
            || count < 1
            || kinds.Length == 0
        )
        {
            Console.Error.WriteLine(
                $"stress [count] [first seed] [kind, or its start]\nKinds: {string.Join(", ", Kind.All.Select(kind => kind.Name))}"
            );
            return 2;
        }
        Case[] cases = count == 1 ? [One(firstSeed, kinds, Console.Out)] : Many(count, firstSeed, kinds);
        StressReport.Print(cases);
        return cases.Any(one => one.Verdict.Finding == Finding.WrongNumber) ? 1 : 0;
    }

    public static Case[] Many(int count, int firstSeed, IReadOnlyList<Kind> kinds)
    {
        var cases = new Case[count];
        Parallel.ForEach(
            Partitioner.Create(Enumerable.Range(0, count), EnumerablePartitionerOptions.NoBuffering),
            new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount },
            i => cases[i] = One(firstSeed + i, kinds, null)
        );
        return cases;
    }

    private static Case One(int seed, IReadOnlyList<Kind> kinds, TextWriter? log)
    {
        long start = Stopwatch.GetTimestamp();
        var source = new Source(seed);
        Kind kind = Kind.Pick(kinds, source.Uniform());
        using var alarm = new Timer(
            _ => Console.Error.WriteLine($"Still running: stress 1 {seed} {kind.Name}"),
            null,
            Patience,
            Timeout.InfiniteTimeSpan
        );
        Verdict verdict = new Trial(kind.Draw(source), source, log).Run();
        return new(seed, kind.Name, verdict, Stopwatch.GetElapsedTime(start).TotalSeconds);
    }
}
