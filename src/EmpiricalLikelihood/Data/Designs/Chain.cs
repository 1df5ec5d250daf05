namespace EmpiricalLikelihood.Data;

/// <summary>One map after another, as when weighted rows are summed in clusters and those are centred in strata.</summary>
internal sealed class Chain(Grouping first, Grouping second) : Grouping(first.Rows, second.Count)
{
    public override int Overlap => second.Overlap;

    public override bool KeepsSigns => second.KeepsSigns;

    public static Grouping Of(Grouping? first, Grouping second) =>
        first is null ? second : new Chain(first, second) { Units = second.Units };

    public override void Sum(ReadOnlySpan<double> rows, Span<double> units)
    {
        using var scratch = ScratchRows.Rent();
        Span<double> between = scratch.Take(first.Count, 1)[0];
        first.Sum(rows, between);
        second.Sum(between, units);
    }

    public override void Spread(ReadOnlySpan<double> units, Span<double> rows)
    {
        using var scratch = ScratchRows.Rent();
        Span<double> between = scratch.Take(first.Count, 1)[0];
        second.Spread(units, between);
        first.Spread(between, rows);
    }

    public override (int[] Rows, Grouping Grouping) Restrict(int[] units)
    {
        var (between, outer) = second.Restrict(units);
        var (rows, inner) = first.Restrict(between);
        return (rows, new Chain(inner, outer));
    }
}
