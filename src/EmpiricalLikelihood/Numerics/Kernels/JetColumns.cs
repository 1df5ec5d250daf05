namespace EmpiricalLikelihood.Numerics;

/// <summary>Padded columns for each row's value of a function and its first three derivatives.</summary>
internal readonly ref struct JetColumns(Span<double> value, Span<double> first, Span<double> second, Span<double> third)
{
    /// <summary>Empty if only the derivatives are wanted.</summary>
    public Span<double> Value { get; } = value;

    public Span<double> First { get; } = first;

    public Span<double> Second { get; } = second;

    public Span<double> Third { get; } = third;

    public void Set(int row, in Jet jet)
    {
        (First[row], Second[row], Third[row]) = (jet.First, jet.Second, jet.Third);
        if (!Value.IsEmpty)
            Value[row] = jet.Value;
    }

    public void ClearPadding(int count)
    {
        for (int i = count; i < First.Length; i++)
            Set(i, default);
    }

    /// <summary>The invariants of a kernel that fills these columns from two others.</summary>
    [System.Diagnostics.Conditional("DEBUG")]
    public void Check(ReadOnlySpan<double> responses, ReadOnlySpan<double> arguments)
    {
        Invariants.Columns(arguments.Length, responses, First);
        Invariants.Columns(arguments.Length, Second, Third);
        Invariants.HoldsOrIsEmpty(Value, arguments.Length);
    }
}
