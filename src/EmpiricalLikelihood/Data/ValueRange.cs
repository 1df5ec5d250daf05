namespace EmpiricalLikelihood.Data;

/// <summary>The values of one parameter, or the distances along a ray, from one end to another, inclusive. Either may be infinite.</summary>
internal readonly record struct ValueRange(double Lower, double Upper)
{
    public static ValueRange Whole => new(double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>The range between two values, in either order.</summary>
    public static ValueRange Between(double one, double other) => new(Math.Min(one, other), Math.Max(one, other));

    /// <summary>The same values as disjoint ranges, in order.</summary>
    public static ValueRange[] Union(IEnumerable<ValueRange> ranges)
    {
        var union = new List<ValueRange>();
        foreach (ValueRange next in ranges.OrderBy(range => range.Lower))
        {
            if (union.Count > 0 && next.Lower <= union[^1].Upper)
                union[^1] = union[^1] with { Upper = Math.Max(union[^1].Upper, next.Upper) };
            else
                union.Add(next);
        }
        return [.. union];
    }

    /// <summary>What disjoint ranges in order leave out, with its ends.</summary>
    public static ValueRange[] Complement(ValueRange[] ranges)
    {
        double[] lowers = [double.NegativeInfinity, .. ranges.Select(range => range.Upper)],
            uppers = [.. ranges.Select(range => range.Lower), double.PositiveInfinity];
        return [.. lowers.Zip(uppers, (lower, upper) => new ValueRange(lower, upper)).Where(gap => gap.Lower < gap.Upper)];
    }

    /// <summary>The parts of some ranges that are in this one.</summary>
    public ValueRange[] Cut(IEnumerable<ValueRange> ranges)
    {
        var (lower, upper) = this;
        var parts = ranges.Select(range => new ValueRange(Math.Max(lower, range.Lower), Math.Min(upper, range.Upper)));
        return [.. parts.Where(range => range.Lower <= range.Upper)];
    }
}
