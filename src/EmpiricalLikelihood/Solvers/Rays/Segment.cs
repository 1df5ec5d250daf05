namespace EmpiricalLikelihood.Solvers;

/// <summary>The distances along a ray from one to another, inclusive. The far one may be +∞.</summary>
internal readonly record struct Segment(double Near, double Far)
{
    /// <summary>The same distances as disjoint segments, from the nearest.</summary>
    public static Segment[] Union(IEnumerable<Segment> segments)
    {
        var union = new List<Segment>();
        foreach (Segment next in segments.OrderBy(segment => segment.Near))
        {
            if (union.Count > 0 && next.Near <= union[^1].Far)
                union[^1] = union[^1] with { Far = Math.Max(union[^1].Far, next.Far) };
            else
                union.Add(next);
        }
        return [.. union];
    }
}
