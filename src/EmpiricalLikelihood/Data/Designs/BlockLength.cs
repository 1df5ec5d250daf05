namespace EmpiricalLikelihood.Data;

/// <summary>How many consecutive rows of a series make a block.</summary>
internal static class BlockLength
{
    /// <summary>The default length leaves at least so many blocks' worth of rows.</summary>
    private const int LeastBlocks = 5;

    /// <summary>A larger autocorrelation is too uncertain to go by, and the rule's length would have no bound.</summary>
    private const double MaxCorrelation = 0.97;

    /// <summary>The length, and any doubt that it will do.</summary>
    /// <param name="given">The caller's length; null for the default rule.</param>
    /// <param name="rows">The length of the series.</param>
    /// <param name="equations">The length of an estimating value.</param>
    /// <param name="correlation">The <see cref="Autocorrelation"/> of those values.</param>
    public static (int Length, string? Remark) Choose(int? given, int rows, int equations, double correlation)
    {
        double rho = Math.Min(correlation, MaxCorrelation),
            wanted = Math.Ceiling(Math.Sqrt(rows * 2 * rho / (1 - rho * rho)));
        int length = given ?? (int)Math.Max(1, Math.Min(wanted, rows / Math.Max(LeastBlocks, equations + 1)));
        if (length > rows / (equations + 1))
        {
            string left = Text.Of($"{Text.Number((double)rows / length, 3)} blocks' worth of the {rows} rows"),
                needed = Text.Of($"{equations + 1} are needed for {Text.Count(equations, "equation")}");
            string fault = Text.Of($"length is {length}, which leaves {left}, but {needed}.");
            throw new ArgumentOutOfRangeException(nameof(length), fault);
        }

        bool isPersistent = correlation > MaxCorrelation || wanted > Math.Max(1, rows / LeastBlocks);
        string cause = $"With a lag-one autocorrelation of {Text.Number(correlation, 2)} in size",
            remark = Text.Of($"{cause}, the series is too persistent for its {rows} rows, and intervals are likely too short.");
        return (length, isPersistent ? remark : null);
    }

    /// <summary>The largest size of a column's lag-one autocorrelation.</summary>
    /// <param name="values">The estimating values at the estimate, but for their means.</param>
    /// <param name="weighting">Multiplies them by the sampling weights, if there are any.</param>
    public static double Autocorrelation(WeightedRows values, Grouping? weighting)
    {
        double largest = 0;
        double[] deviations = new double[values.Stride],
            centred = weighting is null ? deviations : new double[weighting.Units.Rows.Stride];
        for (int j = 0; j < values.Dimension; j++)
        {
            double scale = Doubles.UnitScale(values.Magnitude(j));
            values.Map(j, scale, -values.Mean(j) * scale, deviations);
            weighting?.Sum(deviations, centred);
            double squares = Vectors.Dot(centred, centred);
            largest = Math.Max(largest, squares > 0 ? Math.Abs(Vectors.Dot(centred.AsSpan(1), centred)) / squares : 0);
        }
        return largest;
    }
}
