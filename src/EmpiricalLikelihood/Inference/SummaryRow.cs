namespace EmpiricalLikelihood;

/// <summary>One parameter of a <see cref="Summary"/>, with the others profiled out. Immutable.</summary>
public sealed class SummaryRow
{
    internal SummaryRow(string name, ConfidenceInterval interval, HypothesisTest test) =>
        (Name, Interval, Test) = (name, interval, test);

    /// <summary>The parameter's name.</summary>
    public string Name { get; }

    /// <summary>Its estimate.</summary>
    public double Estimate => Interval.Estimate;

    /// <summary>Its confidence interval.</summary>
    public ConfidenceInterval Interval { get; }

    /// <summary>The test that it is zero.</summary>
    public HypothesisTest Test { get; }

    /// <inheritdoc/>
    public override string ToString() => string.Join("  ", Cells());

    internal string[] Cells() =>
        [Name, Interval.Format(Estimate), Interval.Ends, Text.Number(Test.Statistic), Text.Number(Test.PValue, 3)];
}
