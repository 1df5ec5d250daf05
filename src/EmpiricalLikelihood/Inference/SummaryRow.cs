using System.Text.Json.Serialization;

namespace EmpiricalLikelihood;

/// <summary>One parameter of a <see cref="Summary"/>, with the others profiled out. Immutable.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed class SummaryRow
{
    private readonly Lazy<HypothesisTest> test;

    /// <summary>A row with the results given, such as for a test of your own code.</summary>
    /// <param name="interval">The interval, which names the row.</param>
    /// <param name="test">The test.</param>
    public SummaryRow(ConfidenceInterval interval, HypothesisTest test)
        : this(Guard.NotNull(interval, nameof(interval)), () => test)
    {
        Guard.NotNull(test, nameof(test));
        ShowsTest = true;
    }

    /// <summary>A row whose test is not shown, and is found when it is read. If that throws, the exception is not kept.</summary>
    internal SummaryRow(ConfidenceInterval interval, Func<HypothesisTest> findTest) =>
        (Interval, test) = (interval, new(findTest, LazyThreadSafetyMode.PublicationOnly));

    /// <summary>The parameter's name.</summary>
    public string Name => Interval.Name;

    /// <summary>Its estimate.</summary>
    public double Estimate => Interval.Estimate;

    /// <summary>Its confidence interval.</summary>
    public ConfidenceInterval Interval { get; }

    /// <summary>The test that it is zero, or the value of <see cref="Likelihood.WithNull"/>. Where zero is impossible, the table does not show it, and it is computed when it is first read.</summary>
    public HypothesisTest Test => test.Value;

    /// <summary>False where zero is no possible value, as for a variance. The test is then not printed.</summary>
    internal bool ShowsTest { get; init; }

    /// <inheritdoc/>
    public override string ToString() => Text.Printable(string.Join("  ", Cells()));

    internal string[] Cells() => [Name, Interval.Format(Estimate), Interval.Ends, .. ShowsTest ? Test.Cells() : []];
}
