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
            Rows.SelectMany(row => row.Test.Remarks).Distinct()
        );
    }
}
