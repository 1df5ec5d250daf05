namespace EmpiricalLikelihood.Inference;

/// <summary>How a result was reached, in words.</summary>
/// <param name="Method">The likelihood's name.</param>
/// <param name="Calibration">The reference distribution's name.</param>
/// <param name="Remarks">Reasons to read the result with care.</param>
internal sealed record Provenance(string Method, string Calibration, IReadOnlyList<string> Remarks)
{
    public Alternative Alternative { get; init; }

    /// <summary>The frequencies and the design; null for independent rows that count alike.</summary>
    public string? Sampling { get; init; }

    /// <summary>From a caller's arguments, which have these names.</summary>
    public static Provenance Checked(string method, string calibration, IEnumerable<string>? remarks) =>
        new(
            Guard.NotNull(method, nameof(method)),
            Guard.NotNull(calibration, nameof(calibration)),
            Array.AsReadOnly(Guard.Items(remarks ?? [], nameof(remarks)))
        );

    /// <summary>The same with the doubts of one result's searches.</summary>
    public Provenance With(Findings findings) =>
        findings.Doubts == Doubts.None ? this : this with { Remarks = Array.AsReadOnly([.. Remarks, .. findings.Remarks]) };

    /// <summary>A result's line, followed by this.</summary>
    public string Describe(string result) => Text.WithRemarks($"{Text.Printable(result)} ({this})", Remarks);

    public override string ToString() =>
        $"{Method}, {Calibration}{(Alternative == Alternative.TwoSided ? "" : ", one-sided")}{(Sampling is null ? "" : ", ")}{Sampling}";
}
