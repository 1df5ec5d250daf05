namespace EmpiricalLikelihood;

/// <summary>The result of a <see cref="CoverageStudy"/>. It prints as a table. Immutable.</summary>
public sealed class CoverageResult
{
    private readonly StudyDesign design;
    private readonly Tally[] tallies;
    private readonly ReplicateRange[] ranges;

    internal CoverageResult(StudyDesign design, Tally[] tallies, ReplicateRange[] ranges)
    {
        (this.design, this.tallies, this.ranges) = (design, tallies, ranges);
        Replicates = ranges.Sum(range => range.Count);
        Rows = Array.AsReadOnly([.. tallies.Select((tally, index) => new CoverageRow(design, index, tally, Replicates))]);
    }

    /// <summary>The number of samples.</summary>
    public long Replicates { get; }

    /// <summary>One row for each method and level: the first method's levels in order, then the second's.</summary>
    public IReadOnlyList<CoverageRow> Rows { get; }

    /// <summary>The result of running both sets of replicates, exactly as one run would give it.</summary>
    /// <param name="other">A result of the same study, for other replicates or another seed.</param>
    public CoverageResult Add(CoverageResult other)
    {
        const string OtherStudy =
            "other is from a study with another true value or sample size, or other methods, levels or calibration.";
        if (!design.Matches(Guard.NotNull(other, nameof(other)).design))
            throw new ArgumentException(OtherStudy, nameof(other));

        foreach (ReplicateRange mine in ranges)
        {
            foreach (ReplicateRange theirs in other.ranges.Where(range => range.Seed == mine.Seed))
            {
                long first = Math.Max(mine.First, theirs.First);
                if (first < Math.Min(mine.First + mine.Count, theirs.First + theirs.Count))
                    throw Failure.Argument(nameof(other), $"other repeats replicate {first} of seed {mine.Seed}.");
            }
        }
        return new(design, Tally.Sum(tallies, other.tallies), [.. ranges, .. other.ranges]);
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        string[] header = ["Method", "Level", "Coverage", "Std. error", "Undefined", "Unbounded", "Mean length", "Median length"];
        string lastColumn =
            !design.MeasuresLengths ? "Undefined"
            : design.TrueValue.Length > 1 ? "Unbounded"
            : "Median length";
        int columns = Array.IndexOf(header, lastColumn) + 1;
        string calibration = design.Calibration is null ? "" : $" ({design.Calibration})",
            table = Text.Table([.. Rows.Select(row => row.Cells()).Prepend(header).Select(line => line.Take(columns).ToArray())]);
        return Text.Of($"Coverage in {Replicates} samples{calibration}{Environment.NewLine}{table}");
    }

    internal readonly record struct ReplicateRange(int Seed, long First, long Count);
}
