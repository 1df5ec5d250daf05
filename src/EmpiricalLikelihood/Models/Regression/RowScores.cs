namespace EmpiricalLikelihood.Models;

/// <summary>The scores h of a run of records, with h′ and h″. Their length is padded.</summary>
internal readonly ref struct RowScores(
    EquationBuffers buffers,
    int first,
    ReadOnlySpan<double> values,
    ReadOnlySpan<double> slopes,
    ReadOnlySpan<double> bends
)
{
    /// <summary>The scratch column that <see cref="Tilted"/> writes.</summary>
    public const int TiltColumn = 0;

    public ReadOnlySpan<double> Values { get; } = values;

    public ReadOnlySpan<double> Slopes { get; } = slopes;

    /// <summary>Empty if the score is affine.</summary>
    public ReadOnlySpan<double> Bends { get; } = bends;

    public int Length => Values.Length;

    /// <summary>These records' part of a column.</summary>
    public Span<double> Of(Span<double> column) => column.Slice(first, Length);

    /// <summary>Writes (x · coefficients) times a factor, for as many records as the destination holds.</summary>
    public void Project(ReadOnlySpan<double> coefficients, ReadOnlySpan<double> factors, Span<double> destination)
    {
        Kernels.Widest.Combine(buffers.Units.Values.AsSpan(first), buffers.Units.Stride, coefficients, 0, destination);
        Kernels.Widest.Multiply(destination, factors, destination);
    }

    /// <summary>(x·λ) times a derivative of h. With h′, its product with x is a slope.</summary>
    public Span<double> Tilted(ReadOnlySpan<double> multiplier, ReadOnlySpan<double> derivatives)
    {
        Span<double> tilted = buffers.Scratch[TiltColumn].Slice(0, derivatives.Length);
        Project(multiplier, derivatives, tilted);
        return tilted;
    }
}
