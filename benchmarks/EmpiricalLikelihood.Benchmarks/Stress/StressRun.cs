#nullable enable

using System.Collections.Concurrent;

namespace EmpiricalLikelihood.Benchmarks.Stress;

/// <summary>One problem's result. Its seed, its kind and whether it is hard reproduce it.</summary>
internal sealed record Case(int Seed, string Kind, bool IsHard, Verdict Verdict)
{
    public static string Command(int seed, string kind, bool isHard) =>
        $"stress 1 {seed} {kind} {(isHard ? "hard" : "ordinary")}";
}

/// <summary>Draws seeded problems and tries each.</summary>
internal static class StressRun
{
    /// <summary>A problem that takes longer is named at once, since it may never end.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    /// <summary>The command. A single problem is printed in full.</summary>
    /// <param name="args">A count, a first seed, then kinds or the starts of their names, and "ordinary" or "hard". All are optional.</param>
    /// <returns>The exit code: 1 if the run misses <see cref="StressReport.Passes"/>, and 2 for bad arguments.</returns>
    public static int Command(string[] args)
    {
        int count = 2000,
            firstSeed = 0;
        string[] words = [.. args.Skip(2)],
            names = [.. words.Except(["ordinary", "hard"])];
        bool? isHard = words.Contains("hard") == words.Contains("ordinary") ? null : words.Contains("hard");
        static bool Matches(Kind kind, string name) => kind.Name.StartsWith(name, StringComparison.Ordinal);
        if (
            (args.Length > 0 && !int.TryParse(args[0], out count))
            || (args.Length > 1 && !int.TryParse(args[1], out firstSeed))
            || count < 1
            || !names.All(name => Kind.All.Any(kind => Matches(kind, name)))
        )
        {
            Console.Error.WriteLine(
                $"stress [count [first seed [kind...] [ordinary|hard]]]\nKinds: {string.Join(", ", Kind.All.Select(kind => kind.Name))}"
            );
            return 2;
        }
        Kind[] kinds = [.. Kind.All.Where(kind => names.Length == 0 || names.Any(name => Matches(kind, name)))];
        var cases = new Case[count];
        Parallel.ForEach(
            Partitioner.Create(Enumerable.Range(0, count), EnumerablePartitionerOptions.NoBuffering),
            new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount },
            i => cases[i] = One(firstSeed + i, kinds, isHard, count == 1 ? Console.Out : null)
        );
        StressReport.Print(cases);
        return StressReport.Passes(cases) ? 0 : 1;
    }

    public static Case One(int seed, Kind[] kinds, bool? isHard, TextWriter? log = null)
    {
        // Both numbers are drawn whatever is asked for, so that naming a problem's kind does not change its data.
        var source = new Source(seed);
        Kind kind = kinds[(int)source.Uniform(0, kinds.Length)];
        bool drawn = source.Chance(0.5);
        source.IsHard = isHard ?? drawn;
        using var alarm = new Timer(
            _ => Console.Error.WriteLine($"Still running: {Case.Command(seed, kind.Name, source.IsHard)}"),
            null,
            Patience,
            Timeout.InfiniteTimeSpan
        );
        return new(seed, kind.Name, source.IsHard, new Trial(kind.Draw(source), source, log).Run());
    }
}
