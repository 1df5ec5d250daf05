namespace EmpiricalLikelihood;

/// <summary>Each parameter's estimate, profile interval and test of zero. It prints as a coefficient table. Immutable.</summary>
public sealed class Summary
{
    private readonly string heading;

    internal Summary(string heading, SummaryRow[] rows) => (this.heading, Rows) = (heading, Array.AsReadOnly(rows));

    /// <summary>One row a parameter, in order.</summary>
    public IReadOnlyList<SummaryRow> Rows { get; }

    /// <inheritdoc/>
    public override string ToString()
    {
        string[] header = ["", "Estimate", $"{Text.Percent(Rows[0].Interval.Level)} interval", "Statistic", "p-value"];
        return Text.WithRemarks(
            heading + Environment.NewLine + Text.Table([header, .. Rows.Select(row => row.Cells())]),
            Rows.SelectMany(row => row.Test.Remarks)
                .Distinct()
                .Concat(
                    Rows.Where(Disagrees)
                        .Select(row =>
                            $"The region for {row.Name} is in pieces: its test accepts 0, which lies outside the piece that holds the estimate."
                        )
                )
        );
    }

    private static bool Disagrees(SummaryRow row) =>
        !row.Interval.Contains(0) && row.Test.PValue > 1.001 * (1 - row.Interval.Level);
}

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
