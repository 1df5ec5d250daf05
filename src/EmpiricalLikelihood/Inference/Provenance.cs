namespace EmpiricalLikelihood.Inference;

/// <summary>How a result was reached, in words.</summary>
/// <param name="Method">The likelihood's name.</param>
/// <param name="Calibration">The reference distribution's name.</param>
/// <param name="Remarks">Reasons to read the result with care.</param>
internal sealed record Provenance(string Method, string Calibration, IReadOnlyList<string> Remarks)
{
    public Alternative Alternative { get; init; }

    /// <summary>The clusters or blocks; null for independent rows.</summary>
    public string? Sampling { get; init; }

    /// <summary>From a caller's arguments, which have these names.</summary>
    public static Provenance Checked(string method, string calibration, IEnumerable<string>? remarks) =>
        new(
            Guard.NotNull(method, nameof(method)),
            Guard.NotNull(calibration, nameof(calibration)),
            Array.AsReadOnly(Guard.Items(remarks ?? [], nameof(remarks)))
        );

    /// <summary>A result's line, followed by this.</summary>
    public string Describe(string result) => Text.WithRemarks($"{Text.Printable(result)} ({this})", Remarks);

    public override string ToString() =>
        $"{Method}, {Calibration}{(Alternative == Alternative.TwoSided ? "" : ", one-sided")}{(Sampling is null ? "" : ", ")}{Sampling}";
}
