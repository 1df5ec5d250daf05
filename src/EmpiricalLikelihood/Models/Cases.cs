namespace EmpiricalLikelihood.Models;

/// <summary>The caller's rows or clusters, and the estimate without each. Immutable.</summary>
/// <param name="Count">How many there are.</param>
/// <param name="CreateEstimator">Makes one thread's function from a case to the estimate without it, or to null if there is none.</param>
internal sealed record Cases(int Count, Func<Func<int, double[]?>> CreateEstimator)
{
    /// <param name="model">A model as it was first fitted.</param>
    /// <param name="sample">The rows behind its units. A case may have no unit, or several.</param>
    /// <param name="design">Says whether the cases are rows or clusters.</param>
    public static Cases Of(SampleModel model, Sample sample, Design design) => new(design.Clusters?.Count ?? sample.Given, () =>
        {
            Func<double[], double[]?> estimate = model.CreateEstimator();
            int[] owners = [.. design.Places(Enumerable.Range(0, sample.Rows.Count).Select(sample.Place))];
            var frequencies = new double[model.Units.Count];
            return omitted =>
            {
                for (int unit = 0; unit < frequencies.Length; unit++)
                    frequencies[unit] = owners[unit] == omitted ? 0 : model.Units.Frequency(unit);
                return Array.IndexOf(owners, omitted) < 0 ? model.Coordinates.Origin() : estimate(frequencies);
            };
        });

    /// <summary>One independent sample's cases after another's; null if any sample has none.</summary>
    public static Cases? Join(IReadOnlyList<Subject> samples) =>
        samples.Any(sample => sample.Cases is null) ? null : new(samples.Sum(sample => sample.Cases!.Count), () =>
            {
                Func<int, double[]?>[] estimators = [.. samples.Select(sample => sample.Cases!.CreateEstimator())];
                return omitted =>
                {
                    int j = 0;
                    while (omitted >= samples[j].Cases!.Count)
                        omitted -= samples[j++].Cases!.Count;
                    return estimators[j](omitted) is { } own
                        ? [.. samples.SelectMany((sample, k) => k == j ? own : sample.Estimand.Estimate)]
                        : null;
                };
            });

    /// <summary>The same for a function of the estimate.</summary>
    public Cases Then(Func<double[], double[]> function) => new(Count, () =>
        {
            Func<int, double[]?> estimate = CreateEstimator();
            return omitted => estimate(omitted) is { } theta ? function(theta) : null;
        });

    /// <summary>The same cases, each moved to its place in the caller's order.</summary>
    public Cases InOrder(Func<IEnumerable<int>> places) => new(Count, () =>
        {
            Func<int, double[]?> estimate = CreateEstimator();
            int[] own = [.. Enumerable.Range(0, Count)],
                keys = [.. places()];

            // Samples that were put in clusters one by one have no order among the rows, and keep their own.
            if (keys.Length == Count)
                Array.Sort(keys, own);
            return omitted => estimate(own[omitted]);
        });
}
