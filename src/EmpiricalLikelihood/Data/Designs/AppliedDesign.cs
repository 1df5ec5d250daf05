namespace EmpiricalLikelihood.Data;

/// <summary>A design on one sample: the linear map from its rows' estimating values to its units', and what results should say of them.</summary>
internal sealed class AppliedDesign
{
    /// <summary>With more than this share of the rows, one cluster is most of the estimate, and the others cannot show its error.</summary>
    private const double MaxShare = 0.5;

    private readonly int equations;
    private readonly List<string> parts = [],
        remarks = [];

    /// <param name="design">The design.</param>
    /// <param name="sample">The rows, with their frequencies.</param>
    /// <param name="weights">Their <see cref="Design.WeightsOf"/>. The map is of the rows whose weight is not 0.</param>
    /// <param name="equations">The length of an estimating value.</param>
    /// <param name="values">Gives those rows' estimating values at the estimate, but for their means.</param>
    public AppliedDesign(Design design, Sample sample, double[]? weights, int equations, Func<WeightedRows> values)
    {
        (Design, Sample, this.equations) = (design, sample, equations);
        parts.AddRange(new[] { sample.Description, design.Weights is null ? null : "sampling weights" }.OfType<string>());
        remarks.AddRange(new[] { sample.Remark }.OfType<string>());

        Labels? clusters = design.Clusters?.Of(sample);
        bool areRows = clusters is null || (clusters.Count == sample.Rows.Count && sample.Rows.Weights is null);
        if (!areRows)
            Grouping = Clusters.Of(sample, clusters!, weights);
        else if (weights is not null)
            Grouping = Clusters.OfRows(sample, weights);

        // Where populations are finite, the largest cluster may have been taken with certainty, and then it has no error to show.
        Clusters? sampled = design.Populations is null ? Grouping as Clusters : null;
        if (design.Strata is not null)
            Stratify(design.Strata.Of(sample), areRows ? null : clusters);
        if (clusters is not null)
            CheckClusters(clusters, sampled?.Sizes, weights is null ? "rows" : "weight");
        if (design.IsSeries)
            Block(values());
    }

    public Design Design { get; }

    public Sample Sample { get; }

    /// <summary>Null if the rows are the units as they stand.</summary>
    public Grouping? Grouping { get; private set; }

    /// <summary>What the results rest on.</summary>
    public string Description => string.Join(", ", parts);

    public string[] Remarks => [.. remarks];

    /// <summary>Why the design cannot be used as it stands, although clusters may still mend it.</summary>
    public Func<Exception>? Fault { get; private set; }

    private void CheckClusters(Labels clusters, double[]? sizes, string measure)
    {
        if (clusters.Count <= equations)
        {
            string has = $"clusters has {Text.Count(clusters.Count, "cluster")} for {Sample.Name}",
                needed = Text.Of($"{equations + 1} are needed for {Text.Count(equations, "equation")}"),
                advice =
                    Sample.Parts.AdviceOnAbsorbing(Design.Clusters!)
                    ?? " If the labels start again in each stratum, call StratifiedBy first.";
            throw Failure.Degenerate($"{has}, but {needed}.{advice}", "clusters");
        }

        parts.Add(Text.Count(clusters.Count, "cluster"));
        if (sizes is not null && sizes.Max() / sizes.Sum() is var share and > MaxShare)
        {
            string holding = $"One cluster holds {Text.Number(100 * share, 2)}% of the {measure}";
            remarks.Add($"{holding}, so the others say little of the error, and intervals are likely too short.");
        }
    }

    private void Stratify(Labels strata, Labels? clusters)
    {
        Sample units = Grouping?.Units ?? Sample.AsUnits();
        var (codes, sizes, populations) = (new int[units.Rows.Count], new double[strata.Count], new double[strata.Count]);
        double[]? given = Design.Populations is null ? null : Sample.Take(Design.Populations);
        int[] stratumOf = strata.Codes;
        int[]? unitOf = clusters?.Codes;
        for (int i = 0; i < stratumOf.Length; i++)
            (codes[unitOf?[i] ?? i], populations[stratumOf[i]]) = (stratumOf[i], given?[i] ?? double.PositiveInfinity);

        for (int unit = 0; unit < codes.Length; unit++)
            sizes[codes[unit]] += units.Rows.Weight(unit);

        double[] factors = [.. sizes.Select((size, h) => Factor(size, populations[h], () => Text.Quote(strata.Name(h))))];
        if (units.Rows.Total - strata.Count < equations)
        {
            string has = Text.Of($"strata has {strata.Count} strata for {Text.Number(units.Rows.Total)} {units.Noun}"),
                need = Text.Of($"{Text.Count(equations, "equation")} need at least {equations} more {units.Noun} than strata");
            throw Failure.Degenerate($"{has}, but {need}.", "strata");
        }

        parts.Add(strata.Count == 1 ? "1 stratum" : Text.Of($"{strata.Count} strata"));
        Grouping = Chain.Of(Grouping, new Strata(codes, units.Rows, sizes, factors) { Units = units.AsUnits(strata.Count) });
    }

    /// <summary>√((1 − n/N) · n/(n − 1)), which is 0 for a stratum that was taken whole.</summary>
    private double Factor(double size, double population, Func<string> name)
    {
        string noun = Design.Clusters is null ? "row" : "cluster";
        if (population < size)
        {
            // A population may count clusters that are still to be named.
            Fault ??= () =>
                Failure.Argument(
                    "populationSizes",
                    $"populationSizes has {Text.Number(population, 15)} for stratum {name()}, fewer than its {Text.Number(size, 15)} sampled {noun}s. It counts the population's rows or, with ClusteredBy, its clusters."
                );
            return Design.Clusters is null ? 1 : throw Fault();
        }

        return population == size ? 0
            : size > 1 ? Math.Sqrt((1 - size / population) * size / (size - 1))
            : throw Failure.Degenerate(
                $"In strata, {name()} has only one {noun}, which says nothing of its spread. Merge it with a similar stratum or, if it was taken with certainty, give it a population size of 1.",
                "strata"
            );
    }

    private void Block(WeightedRows values)
    {
        const string OneRowATime = "Blocks need one row for each time, so they take no weights that are frequencies.";
        int rows = Sample.Rows.Count;
        if (Sample.Rows.Weights is not null || rows != Sample.Given)
            throw new NotSupportedException($"{OneRowATime} Write the rows out in time order, or use WeightedBy.");

        double correlation = BlockLength.Autocorrelation(values, Grouping);
        var (length, remark) = BlockLength.Choose(Design.BlockLength, rows, equations, correlation);
        parts.Add(Text.Of($"blocks of length {length}"));
        remarks.AddRange(new[] { remark }.OfType<string>());
        Grouping = length == 1 ? Grouping : Chain.Of(Grouping, Blocks.Of(rows, length));
    }
}
