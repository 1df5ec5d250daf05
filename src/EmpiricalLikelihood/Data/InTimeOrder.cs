namespace EmpiricalLikelihood.Data;

/// <summary>Rows that are near in their order may depend on one another.</summary>
/// <param name="Length">The length of a block; null for the default rule.</param>
internal sealed record InTimeOrder(int? Length) : Dependence
{
    /// <summary>The default length leaves at least so many blocks' worth of rows.</summary>
    private const int LeastBlocks = 5;

    /// <summary>A larger autocorrelation is too uncertain to go by, and the rule's length would have no bound.</summary>
    private const double MaxCorrelation = 0.97;

    public override Design For(Sample sample, int equations, Func<WeightedRows> values)
    {
        int rows = sample.Rows.Count;
        if (sample.Rows.Weights is not null || rows != sample.Given)
        {
            throw new NotSupportedException(
                "Blocks need one row for each time, so they take no weights. Write the rows out in time order."
            );
        }

        double correlation = LargestAutocorrelation(values()),
            rho = Math.Min(correlation, MaxCorrelation),
            wanted = Math.Ceiling(Math.Sqrt(rows * 2 * rho / (1 - rho * rho)));
        int length = Length ?? (int)Math.Max(1, Math.Min(wanted, rows / Math.Max(LeastBlocks, equations + 1)));
        if (length > rows / (equations + 1))
        {
            throw new ArgumentOutOfRangeException(
                nameof(length),
                Text.Of(
                    $"length is {length}, which leaves {Text.Number((double)rows / length, 3)} blocks' worth of the {rows} rows, but {equations + 1} are needed for {Text.Count(equations, "equation")}."
                )
            );
        }

        bool isPersistent = correlation > MaxCorrelation || wanted > Math.Max(1, rows / LeastBlocks);
        return new(
            length == 1 ? null : new Blocks(rows, length),
            Text.Of($"blocks of length {length}"),
            isPersistent
                ? Text.Of(
                    $"With a lag-one autocorrelation of {Text.Number(correlation, 2)} in size, the series is too persistent for its {rows} rows, and intervals are likely too short."
                )
                : null,
            length == 1 ? (rows, Enumerable.Range(0, rows)) : null
        );
    }

    public override Dependence[] Split(int[][] samples) => [.. samples.Select(_ => this)];

    /// <summary>The largest size of a column's lag-one autocorrelation.</summary>
    private static double LargestAutocorrelation(WeightedRows values)
    {
        double largest = 0;
        var centred = new double[values.Stride];
        for (int j = 0; j < values.Dimension; j++)
        {
            double scale = Doubles.UnitScale(values.Magnitude(j));
            values.Map(j, scale, -values.Mean(j) * scale, centred);
            double squares = Vectors.Dot(centred, centred);
            largest = Math.Max(largest, squares > 0 ? Math.Abs(Vectors.Dot(centred.AsSpan(1), centred)) / squares : 0);
        }
        return largest;
    }
}
