using System.Text.Json.Serialization;

namespace EmpiricalLikelihood;

/// <summary>The result of a test. Immutable.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed class HypothesisTest
{
    // Formatting a point costs more than a small test, so it waits until it is asked for.
    private readonly Func<string> hypothesis;
    private readonly Provenance provenance;

    /// <summary>A result with the values given, such as for a test of your own code.</summary>
    /// <param name="statistic">The statistic, at least 0.</param>
    /// <param name="degreesOfFreedom">The number of constraints, at least 1.</param>
    /// <param name="pValue">The p-value, from 0 to 1.</param>
    /// <param name="hypothesis">The null hypothesis, in words.</param>
    /// <param name="names">The names of the parameters tested.</param>
    /// <param name="method">The likelihood's name.</param>
    /// <param name="calibration">The reference distribution's name.</param>
    /// <param name="remarks">Reasons to read the result with care.</param>
    public HypothesisTest(
        double statistic,
        int degreesOfFreedom,
        double pValue,
        string hypothesis = "theta = 0",
        IEnumerable<string>? names = null,
        string method = "EEL",
        string calibration = "chi-square",
        IEnumerable<string>? remarks = null
    )
        : this(
            () => hypothesis,
            Array.AsReadOnly(Guard.Items(names ?? [], nameof(names))),
            Guard.Between(statistic, 0, double.PositiveInfinity, nameof(statistic)),
            Guard.AtLeast(degreesOfFreedom, 1, nameof(degreesOfFreedom)),
            Guard.Between(pValue, 0, 1, nameof(pValue)),
            Provenance.Checked(method, calibration, remarks)
        ) => Guard.NotNull(hypothesis, nameof(hypothesis));

    internal HypothesisTest(
        Func<string> hypothesis,
        IReadOnlyList<string> names,
        double statistic,
        int degreesOfFreedom,
        double pValue,
        Provenance provenance
    )
    {
        (this.hypothesis, this.provenance) = (hypothesis, provenance);
        (Names, Statistic, DegreesOfFreedom, PValue) = (names, statistic, degreesOfFreedom, pValue);
    }

    /// <summary>The null hypothesis, such as "mean = 0".</summary>
    public string Hypothesis => hypothesis();

    /// <summary>The names of the parameters tested.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>−2 log R under the hypothesis. Like the p-value, it is NaN in a row of a table whose search failed.</summary>
    public double Statistic { get; }

    /// <summary>The number of constraints that the hypothesis makes.</summary>
    public int DegreesOfFreedom { get; }

    /// <summary>The probability of a statistic at least this large. A chi-square one is accurate down to 1e-300.</summary>
    public double PValue { get; }

    /// <summary>The likelihood's name, such as "EEL".</summary>
    public string Method => provenance.Method;

    /// <summary>The reference distribution's name, such as "chi-square".</summary>
    public string Calibration => provenance.Calibration;

    /// <summary>Which side counts against a value.</summary>
    public Alternative Alternative
    {
        get => provenance.Alternative;
        init => provenance = provenance with { Alternative = value };
    }

    /// <summary>What it rests on, such as "sampling weights, 3 strata, 12 clusters"; null for independent rows that count alike.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Sampling
    {
        get => provenance.Sampling;
        init => provenance = provenance with { Sampling = value };
    }

    /// <summary>Reasons to read this result with care; usually none.</summary>
    public IReadOnlyList<string> Remarks => provenance.Remarks;

    /// <summary>Whether the p-value is too small to state, yet not 0.</summary>
    private bool Underflows => PValue < Text.LeastPValue && Doubles.IsFinite(Statistic);

    /// <inheritdoc/>
    public override string ToString() =>
        provenance.Describe(
            double.IsNaN(Statistic)
                ? $"Test of {Hypothesis}: {Text.NotFound}"
                : Text.Of($"Test of {Hypothesis}: statistic = {Text.Number(Statistic)}, df = {DegreesOfFreedom}, ")
                    + $"p-value {(Underflows ? "" : "= ")}{FormatPValue(Text.UsualDigits)}"
        );

    /// <summary>The statistic and the p-value, for a table.</summary>
    internal string[] Cells() => double.IsNaN(Statistic) ? [Text.NotFound] : [Text.Number(Statistic), FormatPValue(3)];

    private string FormatPValue(int digits) => Underflows ? $"< {Text.Number(Text.LeastPValue)}" : Text.Number(PValue, digits);
}
