namespace EmpiricalLikelihood;

/// <summary>A test of each term of a formula. It prints as a table. Immutable.</summary>
public sealed class TermTable
{
    internal TermTable(TermTest[] rows, string heading) => (Rows, Heading) = (Array.AsReadOnly(rows), heading);

    /// <summary>The line above the table, which says what it shows.</summary>
    public string Heading { get; }

    /// <summary>One row a term, in the order of the coefficients.</summary>
    public IReadOnlyList<TermTest> Rows { get; }

    /// <inheritdoc/>
    public override string ToString()
    {
        var remarks = Rows.Select(row => (row.Name, row.Remarks.AsEnumerable()));
        string[] header = ["", "df", "Statistic", "p-value"];
        return Summary.Print(Heading, [header, .. Rows.Select(row => row.Cells())], remarks);
    }
}
