namespace EmpiricalLikelihood.Models;

/// <summary>
/// The rows that the caller gave, and how to take the same steps from them once they are known to depend on one another. So it makes
/// no difference whether that is said before a profile or after it.
/// </summary>
/// <param name="Rows">How many were given.</param>
/// <param name="Rebuild">Takes the steps again.</param>
/// <param name="Refusal">Why they cannot be taken, if so.</param>
internal sealed record RowSource(int Rows, Func<Dependence, Subject> Rebuild, string? Refusal = null)
{
    /// <summary>For rows that are in clusters or blocks already.</summary>
    public static RowSource Used { get; } =
        Refusing(
            "These rows are in clusters or blocks already, and cannot be in both, or in either twice. Use the likelihood from before that call."
        );

    public static RowSource Refusing(string reason) => new(0, _ => throw new NotSupportedException(reason), reason);

    /// <summary>The rows of one sample after another.</summary>
    public static RowSource Join(RowSource[] samples)
    {
        if (Array.Find(samples, sample => sample.Refusal is not null) is { } refusing)
            return refusing;
        return new(samples.Sum(sample => sample.Rows), dependence =>
            Apart(samples, dependence, Consecutive(samples))
            ?? throw new NotSupportedException(
                "A cluster has rows in more than one sample, so the samples are not independent. Give different clusters different labels, or "
                    + "use one model of all the rows, such as ForGroupMeans or a regression."
            )
        );
    }

    /// <summary>The samples, each rebuilt from its own rows; null if some of those depend on another sample's.</summary>
    public static Subject? Apart(RowSource[] samples, Dependence dependence, int[][] rows) =>
        dependence.Split(rows) is { } parts
            ? Subject
                .Join([.. samples.Zip(parts, (sample, part) => sample.Rebuild(part))])
                .WithCasesAt(() => rows.SelectMany(dependence.Places))
            : null;

    /// <summary>Each sample's places among all the rows.</summary>
    public static int[][] Consecutive(RowSource[] samples) =>
        [.. samples.Select((sample, j) => Enumerable.Range(samples.Take(j).Sum(before => before.Rows), sample.Rows).ToArray())];

    /// <summary>The same with one step more.</summary>
    public RowSource Then(Func<Subject, Subject> step)
    {
        Func<Dependence, Subject> rebuild = Rebuild;
        return this with { Rebuild = dependence => step(rebuild(dependence)) };
    }
}
