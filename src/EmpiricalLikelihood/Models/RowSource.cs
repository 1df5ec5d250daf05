namespace EmpiricalLikelihood.Models;

/// <summary>
/// The rows that the caller gave, and how to take the same steps from them under a design. So it makes no difference whether that is said
/// before a profile or after it.
/// </summary>
/// <param name="Rows">How many were given.</param>
/// <param name="Build">Takes the steps again, under a whole design.</param>
/// <param name="Refusal">Why they cannot be taken, if so.</param>
internal sealed record RowSource(int Rows, Func<Design, Subject> Build, string? Refusal = null)
{
    /// <summary>What has been said so far.</summary>
    public Design Design { get; private init; } = Design.Simple;

    /// <summary>Stands in while a subject is built, until <see cref="Rebuild"/> gives it the source that it came from.</summary>
    public static RowSource Pending { get; } = Refusing("The design is still being applied.");

    public static RowSource Refusing(string reason) => new(0, _ => throw new NotSupportedException(reason), reason);

    /// <summary>The rows of independent samples.</summary>
    /// <param name="samples">Their sources.</param>
    /// <param name="rows">Each one's places among all the rows; by default, one sample's come after another's.</param>
    /// <param name="name">Names a sample in remarks.</param>
    public static RowSource Join(RowSource[] samples, int[][]? rows = null, Func<int, string>? name = null) =>
        Array.Find(samples, sample => sample.Refusal is not null)
        ?? new(samples.Sum(sample => sample.Rows), design =>
            Apart(samples, design, rows ?? Consecutive(samples), areDrawnApart: true, name)
            ?? throw new NotSupportedException(
                "A cluster has rows in more than one sample, so the samples are not independent. Give different clusters different labels, or "
                    + "use one model of all the rows, such as ForGroupMeans or a regression."
            )
        );

    /// <summary>Independent samples that were each made from some rows of one table.</summary>
    public static Subject Interleave(Subject[] samples, int[][] rows, Func<int, string> name)
    {
        RowSource[] sources = Array.ConvertAll(samples, sample => sample.Source);
        return Enumerable.Range(0, rows.Length).All(j => sources[j].Refusal is not null || sources[j].Rows == rows[j].Length)
            ? Subject.Join(samples, name).WithCasesAt(() => rows.SelectMany(own => own)) with
            {
                Source = Join(sources, rows, name),
            }
            : Subject.Join(samples, name) with
            {
                Source = Refusing(
                    "A group's likelihood does not have just that group's rows. Give each group its design where it is made."
                ),
            };
    }

    /// <summary>The samples, each rebuilt from its own rows; null if the design cannot be <see cref="Design.Split"/>.</summary>
    public static Subject? Apart(
        RowSource[] samples,
        Design design,
        int[][] rows,
        bool areDrawnApart = false,
        Func<int, string>? name = null
    ) =>
        design.Split(rows, areDrawnApart) is { } parts
            ? Subject
                .Join([.. samples.Zip(parts, (sample, part) => sample.Rebuild(part))], name)
                .WithCasesAt(() => rows.SelectMany(design.Places))
            : null;

    /// <summary>Each sample's places among all the rows.</summary>
    public static int[][] Consecutive(RowSource[] samples) =>
        [.. samples.Select((sample, j) => Enumerable.Range(samples.Take(j).Sum(before => before.Rows), sample.Rows).ToArray())];

    /// <summary>Takes the steps again, with more said of the design.</summary>
    public Subject Rebuild(Design more)
    {
        Design all = Design.And(more);
        return Build(all) with { Source = this with { Design = all } };
    }

    /// <summary>The same with one step more.</summary>
    public RowSource Then(Func<Subject, Subject> step)
    {
        Func<Design, Subject> build = Build;
        return this with { Build = design => step(build(design)) };
    }
}
