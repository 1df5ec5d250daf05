using System.Text.Json.Serialization;

namespace EmpiricalLikelihood;

/// <summary>One parameter of a <see cref="Summary"/>, with the others profiled out. Immutable.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed class SummaryRow
{
    /// <summary>A row with the results given, such as for a test of your own code.</summary>
    /// <param name="interval">The interval, which names the row.</param>
    /// <param name="test">The test.</param>
    public SummaryRow(ConfidenceInterval interval, HypothesisTest test) =>
        (Interval, Test) = (Guard.NotNull(interval, nameof(interval)), Guard.NotNull(test, nameof(test)));

    /// <summary>The parameter's name.</summary>
    public string Name => Interval.Name;

    /// <summary>Its estimate.</summary>
    public double Estimate => Interval.Estimate;

    /// <summary>Its confidence interval.</summary>
    public ConfidenceInterval Interval { get; }

    /// <summary>The test that it is zero.</summary>
    public HypothesisTest Test { get; }

    /// <summary>False where zero is no possible value, as for a variance. The test is then not printed.</summary>
    internal bool ShowsTest { get; init; } = true;

    /// <inheritdoc/>
    public override string ToString() => Text.Printable(string.Join("  ", Cells()));

    internal string[] Cells() => [Name, Interval.Format(Estimate), Interval.Ends, .. ShowsTest ? Test.Cells() : []];
}
