namespace EmpiricalLikelihood.Data;

/// <summary>What a caller has said of how the rows were drawn, for each row that was given. Immutable.</summary>
/// <remarks>A row's frequency is no part of this: it belongs to the <see cref="Sample"/>.</remarks>
internal sealed record Design
{
    /// <summary>Independent rows that count alike.</summary>
    public static Design Simple { get; } = new();

    /// <summary>The sampling weights, on any scale.</summary>
    public double[]? Weights { get; init; }

    /// <summary>Nested in the strata, so that one label in two strata is two clusters.</summary>
    public Labels? Clusters { get; init; }

    public Labels? Strata { get; init; }

    /// <summary>The units in the population of each row's stratum; null if all are infinite.</summary>
    public double[]? Populations { get; init; }

    /// <summary>Whether rows that are near in their order may depend on one another.</summary>
    public bool IsSeries { get; init; }

    /// <summary>Null for the default rule.</summary>
    public int? BlockLength { get; init; }

    public bool HasUnequalWeights => Weights is [var first, ..] && Array.Exists(Weights, weight => weight != first);

    public static Design OfWeights(IEnumerable<double> weights, int rows)
    {
        double[] own = [.. InputReader.OneARow(weights, nameof(weights), rows, "the likelihood", "value")];
        int row = Array.FindIndex(own, weight => weight is not (>= 0 and <= double.MaxValue));
        if (row < 0)
            return new() { Weights = own };
        string found = Text.Of($"weights has {Text.Number(own[row])} at row {row} (counted from 0)");
        throw Failure.Argument(nameof(weights), $"{found}; a weight must be finite and at least 0.");
    }

    public static Design OfStrata(Labels strata, IEnumerable<double>? populationSizes)
    {
        if (populationSizes is null)
            return new() { Strata = strata };

        double[] sizes =
            [.. InputReader.OneARow(populationSizes, nameof(populationSizes), strata.Codes.Length, "the likelihood", "value")],
            first = new double[strata.Count];
        for (int row = 0; row < sizes.Length; row++)
        {
            int h = strata.Codes[row];
            first[h] = first[h] == 0 ? sizes[row] : first[h];
            if (sizes[row] >= 1 && sizes[row] == first[h])
                continue;

            string found = Text.Of($"populationSizes has {Text.Number(sizes[row], 15)} at row {row} (counted from 0)"),
                fault = sizes[row] >= 1
                    ? $", whose first row has {Text.Number(first[h], 15)}. A stratum has one population."
                    : ". It counts the population's units, so it must be at least 1.";
            throw Failure.Argument(nameof(populationSizes), $"{found}, in stratum {Text.Quote(strata.Name(h))}{fault}");
        }

        return new() { Strata = strata, Populations = sizes };
    }

    /// <summary>This and more. The order makes no difference.</summary>
    public Design And(Design more)
    {
        if (Conflict(more) is { } conflict)
            throw new NotSupportedException($"These rows {conflict} Use the likelihood from before that call.");

        var (clusters, strata) = (Clusters ?? more.Clusters, Strata ?? more.Strata);
        return new()
        {
            Weights = Weights ?? more.Weights,
            Clusters = strata is not null && (more.Clusters ?? more.Strata) is not null ? clusters?.Within(strata) : clusters,
            Strata = strata,
            Populations = Populations ?? more.Populations,
            IsSeries = IsSeries || more.IsSeries,
            BlockLength = BlockLength ?? more.BlockLength,
        };
    }

    /// <summary>The design of each of several samples, which hold these of the rows given; null if a cluster crosses them.</summary>
    /// <param name="samples">Each one's rows.</param>
    /// <param name="areDrawnApart">Whether a stratum's label in two samples means two strata. If not, such a stratum crosses them too.</param>
    public Design[]? Split(int[][] samples, bool areDrawnApart)
    {
        Design[] parts = Array.ConvertAll(samples, Take);
        return Crosses(design => design.Clusters) || (!areDrawnApart && Crosses(design => design.Strata)) ? null : parts;

        bool Crosses(Func<Design, Labels?> labels) => parts.Sum(part => labels(part)?.Count) > labels(this)?.Count;
    }

    /// <summary>The caller's index of each row or cluster that some rows make up, in order of first appearance.</summary>
    public IEnumerable<int> Places(IEnumerable<int> rows) =>
        Clusters is null ? rows : rows.Select(row => Clusters.Codes[row]).Distinct();

    /// <summary>
    /// The weight of each of a sample's rows; null if all are equal. A power of two scales them exactly, so that the positive ones have a
    /// mean from 1 to 2.
    /// </summary>
    public double[]? WeightsOf(Sample sample)
    {
        if (Weights is null)
            return null;

        double[] own = sample.Take(Weights);
        double greatest = own.Max(),
            count = 0;
        if (greatest == 0)
            throw Failure.Degenerate($"weights is 0 at every row of {sample.Name}.", "weights");
        if (own.Min() == greatest)
            return null;

        var scaled = new double[sample.Rows.Stride];
        Vectors.Scale(own, Doubles.UnitScale(greatest), scaled);
        for (int i = 0; i < own.Length; i++)
            count += scaled[i] > 0 ? sample.Rows.Weight(i) : 0;
        Vectors.Scale(scaled, Doubles.UnitScale(sample.Rows.Sum(scaled) / count), scaled);
        return scaled;
    }

    private Design Take(int[] rows) =>
        this with
        {
            Weights = Weights is null ? null : Array.ConvertAll(rows, row => Weights[row]),
            Clusters = Clusters?.Take(rows),
            Strata = Strata?.Take(rows),
            Populations = Populations is null ? null : Array.ConvertAll(rows, row => Populations[row]),
        };

    private string? Conflict(Design more) =>
        Weights is not null && more.Weights is not null
            ? "have sampling weights already. Give the product of the two in one call."
        : Strata is not null && more.Strata is not null ? "are in strata already. Give tuples of both labels in one call."
        : (IsSeries || Clusters is not null) && (more.IsSeries || more.Clusters is not null)
            ? "are in clusters or blocks already, and cannot be in both, or in either twice."
        : (IsSeries || more.IsSeries) && (Strata ?? more.Strata) is not null
            ? "cannot be in both strata and blocks. For several series, use ForIndependentSamples."
        : null;
}
