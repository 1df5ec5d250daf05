using EmpiricalLikelihood.Benchmarks.Stress;

namespace EmpiricalLikelihood.Tests.Support;

/// <summary>The stress command's problems, by the kind and seed that it prints.</summary>
internal static class Drawn
{
    public static Problem Problem(string kind, int seed)
    {
        var source = new Source(seed);
        return Kind.Pick(Only(kind), source.Uniform()).Draw(source);
    }

    public static Finding Finding(string kind, int seed) => StressRun.Many(1, seed, Only(kind)).Single().Verdict.Finding;

    private static Kind[] Only(string name) => [Kind.All.Single(kind => kind.Name == name)];
}
