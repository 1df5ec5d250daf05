#nullable enable
using System.Diagnostics;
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

    public static Sheet Of(int seed) => Fill(seed, Released.Family.Of(seed), frozen: null);

    /// <summary>This build's answers to the same questions.</summary>
    public Sheet AskAgain() => Fill(Seed, Released.Family.All.Single(family => family.Name == Family), Answers);

    public string ToJson() => JsonSerializer.Serialize(this, Format);

    public override string ToString() => $"seed {Seed} {Family} {Method} n={Rows}";

    private static Sheet Fill(int seed, Family family, Answer[]? frozen)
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
        family.Pose(draws, questions);
        double time = Math.Round(Stopwatch.GetElapsedTime(start).TotalMilliseconds, 1);
        return new(seed, family.Name, name, draws.Rows, time, [.. questions.Answers]);
    }
}
