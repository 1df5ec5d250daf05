using EmpiricalLikelihood.Data;
using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Models;

/// <summary>The intervals between a sample's values, on each of which a quantile's statistic is constant.</summary>
/// <remarks>
/// Steps are counted from the estimate, on side −1 or 1. Step 0 holds the sample quantiles, and each step includes its far end,
/// which is a data value. The last step is beyond the data, and has no end.
/// </remarks>
internal sealed class Staircase
{
    /// <summary>0.3 of 10 values is 3, whatever the rounding of 0.3 says.</summary>
    private const double RankSlack = 4 * Doubles.Epsilon;

    /// <summary>The different values in order, and the weight at or below each.</summary>
    private readonly double[] values,
        cumulative;

    /// <summary>The least and the greatest index whose value is a sample quantile.</summary>
    private readonly int low,
        high;

    public Staircase(Sample sample, double probability)
    {
        (values, cumulative) = Tabulate(sample.Rows);
        if (values.Length == 1)
            throw Failure.Degenerate($"{sample.Name} is constant.", sample.Name);

        double rank = probability * Total,
            slack = RankSlack * rank;
        low = Array.FindIndex(cumulative, weight => weight >= rank - slack);
        high = cumulative[low] <= rank + slack && low < values.Length - 1 ? low + 1 : low;
        Estimate = low == high ? values[low] : values[low] / 2 + values[high] / 2;
    }

    public double Estimate { get; }

    public double Total => cumulative[cumulative.Length - 1];

    public (int Side, int Step) Locate(double theta)
    {
        int index = Array.BinarySearch(values, theta);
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

    public int LastStep(int side) => side > 0 ? values.Length - high : low + 1;

    /// <summary>The first step with a property that all later ones have too; the last step if there is none.</summary>
    public int FirstStep(int side, Func<int, bool> property)
    {
        var (step, beyond) = (0, LastStep(side));
        while (step < beyond)
        {
            int middle = (step + beyond) / 2;
            (step, beyond) = property(middle) ? (step, middle) : (middle + 1, beyond);
        }
        return step;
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
