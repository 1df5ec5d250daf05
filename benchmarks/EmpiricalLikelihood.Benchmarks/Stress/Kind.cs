namespace EmpiricalLikelihood.Benchmarks.Stress;

/// <summary>A kind of problem, and how often it is drawn beside the others: slow kinds get small shares.</summary>
internal sealed record Kind(string Name, double Share, Func<Source, Problem> Draw)
{
    public static IReadOnlyList<Kind> All { get; } =
    [
        .. Means.Kinds,
        .. Differences.Kinds,
        .. Quantiles.Kinds,
        .. Moments.Kinds,
        .. LinearModels.Kinds,
        .. GeneralizedLinearModels.Kinds,
        .. CallersEquations.Kinds,
        .. Functions.Kinds,
        .. IndependentSamples.Kinds,
        .. Groups.Kinds,
        .. DependentRows.Kinds,
    ];

    /// <summary>The kind on which a uniform number falls.</summary>
    public static Kind Pick(IReadOnlyList<Kind> kinds, double uniform)
    {
        double left = uniform * kinds.Sum(kind => kind.Share);
        return kinds.FirstOrDefault(kind => (left -= kind.Share) < 0) ?? kinds[^1];
    }
}
