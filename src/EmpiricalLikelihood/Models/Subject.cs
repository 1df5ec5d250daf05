using System.Runtime.CompilerServices;

namespace EmpiricalLikelihood.Models;

/// <summary>What a likelihood is of, with all else that is known of it before a method is chosen. Immutable.</summary>
/// <param name="Estimand">What is estimated.</param>
/// <param name="Space">Where it is known to lie.</param>
/// <param name="Source">How to build it again under a design.</param>
internal sealed record Subject(Estimand Estimand, ParameterSpace Space, RowSource Source)
{
    /// <summary>A design is given a call at a time, and the fit to its weights serves the later calls too. </summary>
    private static readonly ConditionalWeakTable<double[], ConditionalWeakTable<SampleModel, SampleModel>> WeightedFits = new();

    /// <summary>What the results rest on, such as "12 clusters"; null for independent rows that count alike.</summary>
    public string? Sampling { get; init; }

    /// <summary>What every result should say of the data, besides what the model says.</summary>
    public string[] Remarks { get; init; } = [];

    /// <summary>Null for counts and for blocks, which have no rows or clusters to leave out.</summary>
    public Cases? Cases { get; init; }

    /// <summary>The caller's rows behind it.</summary>
    public Sample[] Origins { get; init; } = [];

    /// <summary>False where the bounds only cut the parameters' own results, so that a difference of two stays linear in them.</summary>
    public bool ClampsFunctions { get; init; } = true;

    /// <summary>Why no question can be answered until more is said of the design, if so.</summary>
    public Func<Exception>? Fault { get; init; }

    /// <summary>One sample's model, as it was first fitted. By default, its parameters have no bounds.</summary>
    public static Subject Of(SampleModel model) => Of(model, ParameterSpace.Whole(model.Dimension));

    public static Subject Of(SampleModel model, ParameterSpace space) =>
        new(new(model), space, new(model.Sample.Given, design => Of(model, space, design)))
        {
            Origins = [model.Sample],
            Sampling = model.Sample.Description,
            Remarks = model.Sample.Remark is { } remark ? [remark] : [],
            Cases = Cases.Of(model, model.Sample, Design.Simple),
        };

    /// <summary>A model of the units that a design makes of a sample's rows.</summary>
    public static Subject Of(SampleModel model, ParameterSpace space, AppliedDesign design) =>
        new(new(model), space, RowSource.Pending)
        {
            Origins = [design.Sample],
            Sampling = design.Description is { Length: > 0 } description ? description : null,
            Remarks = design.Remarks,
            Fault = design.Fault,
            Cases =
                design.Grouping?.Overlap > 1 || design.Design.Strata is not null
                    ? null
                    : Cases.Of(model, design.Sample, design.Design),
        };

    /// <summary>Independent samples, whose rows are counted one sample after another.</summary>
    public static Subject Join(IReadOnlyList<Subject> samples, Func<int, string>? name = null)
    {
        if (samples.Count == 1)
            return samples[0];
        return new(
            Estimand.Join([.. samples.Select(sample => (sample.Estimand, sample.Space))]),
            ParameterSpace.Join([.. samples.Select(sample => sample.Space)]),
            RowSource.Join([.. samples.Select(sample => sample.Source)])
        )
        {
            Sampling = Describe([.. samples.Select(sample => sample.Sampling)]),
            Remarks = [.. samples.SelectMany((sample, j) => sample.Remarks.Select(remark => $"{Name(j)}: {remark}"))],
            Origins = [.. samples.SelectMany(sample => sample.Origins)],
            Cases = Cases.Join(samples),
            Fault = samples.Select(sample => sample.Fault).FirstOrDefault(fault => fault is not null),
        };

        string Name(int j) => name?.Invoke(j) ?? Text.Of($"Sample {j} (counted from 0)");
    }

    /// <summary>Some linear functions of the values.</summary>
    public Subject Project(double[][] contrasts) =>
        this with
        {
            Estimand = Estimand.Project(contrasts, Space).Value,
            Space = Space.Project(contrasts),
            ClampsFunctions = ClampsFunctions || contrasts.Length == 1,
            Source = Source.Then(other => other.Project(contrasts)),
            Cases = Cases?.Then(theta => Array.ConvertAll(contrasts, contrast => Vectors.Dot(contrast, theta))),
        };

    /// <summary>A caller's functions of the values.</summary>
    public Subject Apply(Func<double[], double>[] functions)
    {
        ParameterSpace domain = ClampsFunctions ? Space : ParameterSpace.Whole(Estimand.Model.Dimension);
        Estimand estimand = Estimand.Apply(functions, domain).Value;
        return this with
        {
            ClampsFunctions = true,
            Estimand = estimand,
            Space = estimand.Scale?.Range is var (lower, upper)
                ? new([lower], [upper])
                : ParameterSpace.Whole(functions.Length, isNatural: true),
            Source = Source.Then(other => other.Apply(functions)),
            Cases = Cases?.Then(theta => Array.ConvertAll(functions, function => function(Space.Clamp([.. theta])))),
        };
    }

    public Subject Within(double[] lower, double[] upper) =>
        this with
        {
            Space = Space.Intersect(lower, upper),
            ClampsFunctions = true,
            Source = Source.Then(other => other.Within(lower, upper)),
        };

    /// <summary>The same, for samples whose cases the caller gave mixed.</summary>
    public Subject WithCasesAt(Func<IEnumerable<int>> places) => this with { Cases = Cases?.InOrder(places) };

    /// <summary>The same with some remarks more, of which null is none.</summary>
    public Subject Remarking(params string?[] remarks) =>
        this with
        {
            Remarks = [.. Remarks, .. remarks.OfType<string>()],
            Source = Source.Then(other => other.Remarking(remarks)),
        };

    private static Subject Of(SampleModel model, ParameterSpace space, Design design)
    {
        double[]? weights = design.WeightsOf(model.Sample);
        SampleModel weighted = weights is null
            ? model
            : WeightedFits.GetOrCreateValue(design.Weights!).GetValue(model, _ => model.Refit(model.Sample.Weigh(weights)));
        var applied = new AppliedDesign(design, model.Sample, weights, weighted.EquationCount, weighted.EstimatingValues);
        return Of(applied.Grouping is { } grouping ? weighted.SumWithin(grouping) : weighted, space, applied);
    }

    /// <summary>What several samples rest on, which for many alike is said once.</summary>
    private static string? Describe(string?[] samplings) =>
        Array.TrueForAll(samplings, sampling => sampling is null) ? null
        : samplings.Distinct().Count() == 1 && (samplings.Length > 2 || !samplings[0]!.Any(char.IsDigit))
            ? Text.Of($"{samplings[0]} in each of {samplings.Length} samples")
        : string.Join(" and ", samplings.Select(sampling => sampling ?? "independent rows"));
}
