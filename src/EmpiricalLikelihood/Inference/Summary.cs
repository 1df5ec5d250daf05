namespace EmpiricalLikelihood;

/// <summary>Each parameter's estimate, profile interval and test of zero. It prints as a coefficient table. Immutable.</summary>
public sealed class Summary
{
    /// <summary>A p-value must pass the test's size by this factor, so that rounding at an interval's end is no gap.</summary>
    private const double ClearMargin = 1.001;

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
                    Rows.Where(AcceptsZeroOutsideInterval)
                        .Select(row =>
                            $"The region for {row.Name} is in pieces: its test accepts 0, which lies outside the piece that holds the estimate."
                        )
                )
        );
    }

    private static bool AcceptsZeroOutsideInterval(SummaryRow row) =>
        !row.Interval.Contains(0) && row.Test.PValue > ClearMargin * (1 - row.Interval.Level);
}
