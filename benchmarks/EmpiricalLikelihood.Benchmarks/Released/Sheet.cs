#nullable enable
using System.Diagnostics;
using System.Runtime;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace EmpiricalLikelihood.Benchmarks.Released;

/// <summary>One build's answers to one seeded problem: a line of a file of frozen answers.</summary>
internal sealed record Sheet(int Seed, string Family, string Method, int Rows, double Milliseconds, Answer[] Answers)
{
    private static readonly JsonSerializerOptions Format = new()
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault,
    };

    public static Sheet[] Read(string path) =>
        [.. File.ReadLines(path).Select(line => JsonSerializer.Deserialize<Sheet>(line, Format)!)];

    public static Sheet Of(int seed, TimeSpan limit) => Fill(seed, Released.Family.Of(seed), frozen: null, limit);

    /// <summary>This build's answers to the same questions.</summary>
    public Sheet AskAgain(TimeSpan limit) =>
        Fill(Seed, Released.Family.All.Single(family => family.Name == Family), Answers, limit);

    public string ToJson() => JsonSerializer.Serialize(this, Format);

    public override string ToString() => $"seed {Seed} {Family} {Method} n={Rows}";

    private static Sheet Fill(int seed, Family family, Answer[]? frozen, TimeSpan limit)
    {
        var draws = new Draws(seed);
        var (name, method) = draws.Below(20) switch
        {
            < 11 => ("extended", LikelihoodMethod.Extended()),
            < 14 => ("original", LikelihoodMethod.Original()),
            < 18 => ("adjusted", LikelihoodMethod.Adjusted()),
            18 => ("second-order", LikelihoodMethod.ExtendedSecondOrder(3)),
            _ => ("bartlett", LikelihoodMethod.Bartlett(3)),
        };
        var questions = new Questions(draws, method, frozen);
        long start = Stopwatch.GetTimestamp();
        Abortable(() => family.Pose(draws, questions), limit);
        double time = Math.Round(Stopwatch.GetElapsedTime(start).TotalMilliseconds, 1);
        return new(seed, family.Name, name, draws.Rows, time, [.. questions.Answers]);
    }

    /// <summary>Version 1.1.0 cannot be cancelled, and neither can a hang. What an abort leaves half done goes with its thread.</summary>
    private static void Abortable(Action work, TimeSpan limit)
    {
        using var deadline = new CancellationTokenSource(limit);
#pragma warning disable SYSLIB0046
        Task task = Task.Factory.StartNew(() => ControlledExecution.Run(work, deadline.Token), TaskCreationOptions.LongRunning);
#pragma warning restore SYSLIB0046
        try
        {
            task.GetAwaiter().GetResult();
        }
        catch (OperationCanceledException)
        {
            // The answers so far stand, and the one under way is a ThreadAbortException.
        }
    }
}
