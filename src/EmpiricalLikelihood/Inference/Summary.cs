namespace EmpiricalLikelihood;

/// <summary>Each parameter's estimate, profile interval and test of zero. It prints as a coefficient table. Immutable.</summary>
public sealed class Summary
{
    /// <summary>A table with the rows given, such as for a test of your own code.</summary>
    /// <param name="rows">At least one row.</param>
    /// <param name="heading">The line above the table.</param>
    public Summary(IEnumerable<SummaryRow> rows, string heading = "Empirical likelihood")
    {
        (Rows, Heading) = (Array.AsReadOnly(Guard.Items(rows, nameof(rows))), Guard.NotNull(heading, nameof(heading)));
        if (Rows.Count == 0)
            throw new ArgumentException("rows is empty.", nameof(rows));
    }

    /// <summary>The line above the table, which says what it shows.</summary>
    public string Heading { get; }

    /// <summary>One row a parameter, in order.</summary>
    public IReadOnlyList<SummaryRow> Rows { get; }

    /// <inheritdoc/>
    public override string ToString()
    {
        string[] header = ["", "Estimate", $"{Text.Percent(Rows[0].Interval.Level)} interval", "Statistic", "p-value"];
        string[][] lines = [.. Rows.Select(row => row.Cells())];
        var remarks = Rows.Select(row => (row.Name, row.Interval.Remarks.Concat(row.ShowsTest ? row.Test.Remarks : [])));
        header = [.. header.Take(lines.Max(line => line.Length))];
        return Print(Heading, [header, .. lines], remarks);
    }

    /// <summary>A table under its heading, followed by its rows' remarks.</summary>
    internal static string Print(string heading, string[][] lines, IEnumerable<(string, IEnumerable<string>)> remarks) =>
        Text.WithRemarks(heading + Environment.NewLine + Text.Table(lines), SmallSample.OnceEach([.. remarks]));
}
