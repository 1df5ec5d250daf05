namespace EmpiricalLikelihood.Models;

/// <summary>
/// Means whose rows are summed within units. The sums are of white deviations from the estimate, so the rows are never needed again.
/// </summary>
internal sealed class RateEquations(Grouping grouping, WeightedRows records, double[] means, double[] gain, bool hasConstantGroup)
    : MeanEquations(grouping.AsSample(records), records, records.Dimension - means.Length, means, gain)
{
    /// <summary>Strata can make a unit's size negative, and then the weights can take a mean through infinity.</summary>
    public override Landscape Landscape { get; } =
        grouping.KeepsSigns
        || Enumerable.Range(means.Length, records.Dimension - means.Length).All(j => IsNeverNegative(records[j]))
            ? Landscape.Connected
            : Landscape.Unknown;

    public override string? Remark =>
        hasConstantGroup
            ? "All the values of a group are the same. A result that rests on it takes that to be true of its population too."
            : null;

    /// <summary>The model of the rows' mean.</summary>
    public static SampleModel Model(Whitening white, Grouping grouping)
    {
        int d = white.Rows.Dimension;
        WeightedRows records = grouping.Table(d + 1);
        for (int j = 0; j < d; j++)
            grouping.Sum(white.Rows[j], records[j]);
        grouping.Sizes.CopyTo(records[d]);
        var equations = new RateEquations(grouping, records, white.Coordinates.Origin(), white.Coordinates.Matrix(), false);
        return SummedFit.Model(equations, new double[d]);
    }

    /// <summary>The model of the means of every column in each group of rows, one group after another.</summary>
    public static SampleModel Model(WeightedRows rows, int[] groups, Grouping grouping)
    {
        int count = groups.Max() + 1,
            d = rows.Dimension,
            p = count * d;
        Guard.Size(grouping.Count, p + count, grouping.Units.Noun);
        WeightedRows records = grouping.Table(p + count);
        double[] means = new double[p],
            gain = new double[p * p],
            members = new double[rows.Stride],
            deviations = new double[rows.Stride];
        bool isConstant = false;
        for (int group = 0; group < count; group++)
        {
            for (int i = 0; i < rows.Count; i++)
                members[i] = groups[i] == group ? 1 : 0;
            grouping.Sum(members, records[p + group]);
            for (int j = 0, k = group * d; j < d; j++, k++)
            {
                (means[k], gain[k * p + k]) = Standardize(rows, j, members, deviations);
                grouping.Sum(deviations, records[k]);
                isConstant |= Array.TrueForAll(deviations, deviation => deviation == 0);
            }
        }
        return SummedFit.Model(new RateEquations(grouping, records, means, gain, isConstant), new double[p]);
    }

    private static bool IsNeverNegative(ReadOnlySpan<double> sizes) => Kernels.Widest.RangeWithZero(sizes).Least == 0;

    /// <summary>Writes the members' deviations from their mean, over the largest, and returns that mean and that unit.</summary>
    private static (double Mean, double Unit) Standardize(WeightedRows rows, int column, double[] members, double[] deviations)
    {
        double size = rows.Sum(members),
            scale = Doubles.UnitScale(rows.Magnitude(column)),
            mean = 0;
        rows.Map(column, scale, 0, deviations);
        Kernels.Widest.Multiply(deviations, members, deviations);

        // The second round finds what rounding took from the first.
        for (int round = 0; round < 2; round++)
        {
            double rest = rows.Sum(deviations) / size;
            Kernels.Widest.AddScaled(members, -rest, deviations);
            mean += rest;
        }
        var (least, greatest) = Kernels.Widest.RangeWithZero(deviations);
        double spread = Math.Max(-least, greatest),
            unit = spread > Whitening.ConstantSpread * Math.Abs(mean) ? Doubles.UnitScale(spread) : 0;
        Vectors.Scale(deviations, unit, deviations);
        return (mean / scale, 1 / scale / (unit > 0 ? unit : 1));
    }

    public override string Name(int parameter) => Text.Indexed("mean", parameter, Count);

    public override WeightedRows StatedValues(WeightedRows values)
    {
        var stated = new WeightedRows(values, Count);
        values.Multiply(Gain, stated);
        return stated;
    }

    public override double[] StatedMultiplier(ReadOnlySpan<double> multiplier, ReadOnlySpan<double> phi)
    {
        double[] stated = multiplier.ToArray();
        Triangular.SolveTransposed(Gain, stated);
        return stated;
    }

    public override ArgumentException Singular(RankDefect defect) => SummedEquations.NoSpread(grouping, defect);
}
