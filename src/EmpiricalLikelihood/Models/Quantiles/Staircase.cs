namespace EmpiricalLikelihood.Models;

/// <summary>The intervals between a sample's values, on each of which a quantile's statistic is constant.</summary>
/// <remarks>
/// Steps are counted from the estimate, on side −1 or 1. Step 0 holds the sample quantiles, and each step includes its far end,
/// which is a data value. The last step is beyond the data, and has no end.
/// </remarks>
internal sealed class Staircase
{
    /// <summary>A Kaplan–Meier curve is a product, each of whose factors is rounded. Within this share of a height, it is at that height.</summary>
    public const double ProductSlack = 1e-10;

    /// <summary>0.3 of 10 values is 3, whatever the rounding of 0.3 says.</summary>
    private const double RankSlack = 4 * Doubles.Epsilon;

    /// <summary>The different values in order, and the weight at or below each. The arrays may have room to spare.</summary>
    private readonly double[] values,
        cumulative;
    private readonly int count;

    /// <summary>The least and the greatest index whose value is a sample quantile.</summary>
    private readonly int low,
        high;

    private Staircase(double[] values, double[] cumulative, int count, double probability, double roundings = 1)
    {
        (this.values, this.cumulative, this.count) = (values, cumulative, count);
        double rank = probability * Total,
            slack = RankSlack * roundings * rank;
        low = Array.FindIndex(cumulative, weight => weight >= rank - slack);
        high = cumulative[low] <= rank + slack && low < count - 1 ? low + 1 : low;
        Estimate = low == high ? values[low] : values[low] / 2 + values[high] / 2;
    }

    public double Estimate { get; }

    /// <summary>Whether a whole step holds sample quantiles.</summary>
    public bool IsFlat => low < high;

    public double Total => cumulative[count - 1];

    /// <summary>Null if the values are all equal.</summary>
    public static Staircase? Of(WeightedRows rows, double probability)
    {
        var (values, cumulative) = Tabulate(rows);

        // Whole frequencies add up exactly, and other weights are rounded once a row.
        bool isExact = rows.Weights is null || Array.TrueForAll(rows.Weights, weight => weight == Math.Round(weight));
        return values.Length == 1 ? null : new(values, cumulative, values.Length, probability, isExact ? 1 : rows.Count);
    }

    /// <summary>As <see cref="Of"/>, for values that differ and are in order. It lives in their memory and in the buffer.</summary>
    public static Staircase? OfSorted(WeightedRows rows, double probability, double[] buffer)
    {
        double total = 0;
        for (int i = 0; i < rows.Count; i++)
            buffer[i] = total += rows.Weight(i);
        return rows.Count == 1 ? null : new(rows.Values, buffer, rows.Count, probability);
    }

    /// <summary>The steps of a distribution function, which is given at some rising values and ends at 1.</summary>
    public static Staircase OfCurve(double[] values, double[] shares, double probability) =>
        new(values, shares, values.Length, probability, ProductSlack / RankSlack);

    public (int Side, int Step) Locate(double theta)
    {
        int index = Array.BinarySearch(values, 0, count, theta);
        return theta < Estimate
            ? (-1, Math.Max(0, low - (index < 0 ? ~index - 1 : index)))
            : (1, Math.Max(0, (index < 0 ? ~index : index) - high));
    }

    public double End(int side, int step) =>
        step == LastStep(side) ? side * double.PositiveInfinity : values[side > 0 ? high + step : low - step];

    /// <summary>How far a step's end is from the estimate.</summary>
    public double Distance(int side, int step) => Math.Abs(End(side, step) - Estimate);

    /// <summary>The greatest value that counts as below a step, and the weight at or below it.</summary>
    public (double Value, double Weight) Below(int side, int step)
    {
        int index = side > 0 ? high + step - 1 : low - step;
        return index < 0 ? (double.NegativeInfinity, 0) : (values[index], cumulative[index]);
    }

    public int LastStep(int side) => side > 0 ? count - high : low + 1;

    /// <summary>The first step with a property that all later ones have too; the last step if there is none.</summary>
    public int FirstStep(int side, Func<int, bool> property) =>
        (int)RootFinder.First(0, LastStep(side), step => property((int)step));

    /// <summary>
    /// The range left to a step's height by those that <see cref="FirstStep"/> meets on its way there. Heights that are kept in their
    /// ranges never fall, and first pass a level just where that search says. Heights that never fall are in them already.
    /// </summary>
    public (double Least, double Most) Bounds(int side, int step, Func<int, double> height)
    {
        var (first, beyond, least, most) = (0, LastStep(side), 0.0, double.PositiveInfinity);
        while ((first + beyond) / 2 is var middle && middle != step)
        {
            double there = Doubles.Clamp(height(middle), least, most);
            (first, beyond, least, most) = middle < step ? (middle + 1, beyond, there, most) : (first, middle, least, there);
        }
        return (least, most);
    }

    private static (double[] Values, double[] Cumulative) Tabulate(WeightedRows rows)
    {
        double[] values = rows[0].Slice(0, rows.Count).ToArray(),
            weights = [.. Enumerable.Range(0, rows.Count).Select(rows.Weight)];
        Array.Sort(values, weights);
        int last = 0;
        for (int i = 1; i < values.Length; i++)
        {
            double total = weights[last] + weights[i];
            if (values[i] != values[last])
                values[++last] = values[i];
            weights[last] = total;
        }
        Array.Resize(ref values, last + 1);
        Array.Resize(ref weights, last + 1);
        return (values, weights);
    }
}
