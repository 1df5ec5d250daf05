namespace EmpiricalLikelihood.Models;

/// <summary>The scores h of a run of records, with h′ and h″. Their length is padded.</summary>
internal readonly ref struct RowScores(
    int first,
    ReadOnlySpan<double> values,
    ReadOnlySpan<double> slopes,
    ReadOnlySpan<double> bends
)
{
    public ReadOnlySpan<double> Values { get; } = values;

    public ReadOnlySpan<double> Slopes { get; } = slopes;

    /// <summary>Empty if the score is affine.</summary>
    public ReadOnlySpan<double> Bends { get; } = bends;

    public int Length => Values.Length;

    /// <summary>These records' part of a column.</summary>
    public Span<double> Of(Span<double> column) => column.Slice(first, Length);
}
