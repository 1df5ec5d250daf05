using System.Text.Json.Serialization;

namespace EmpiricalLikelihood;

/// <summary>The values of one parameter that a test does not reject. Immutable.</summary>
/// <remarks>They are an interval unless the parameter is weakly identified or has several roots: see <see cref="Pieces"/>.</remarks>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed class ConfidenceInterval
{
    private readonly Provenance provenance;
    private readonly ValueRange[] ranges;
    private IReadOnlyList<ConfidenceInterval>? pieces;

    /// <summary>An interval with the values given, such as for a test of your own code.</summary>
    /// <param name="lower">The lower end, or −∞.</param>
    /// <param name="upper">The upper end, or +∞.</param>
    /// <param name="estimate">The estimate.</param>
    /// <param name="level">The confidence level, strictly between 0 and 1.</param>
    /// <param name="name">The parameter's name.</param>
    /// <param name="method">The likelihood's name.</param>
    /// <param name="calibration">The reference distribution's name.</param>
    /// <param name="remarks">Reasons to read the result with care.</param>
    public ConfidenceInterval(
        double lower,
        double upper,
        double estimate,
        double level = 0.95,
        string name = "theta",
        string method = "EEL",
        string calibration = "chi-square",
        IEnumerable<string>? remarks = null
    )
    {
        Lower = Guard.Between(lower, double.NegativeInfinity, double.MaxValue, nameof(lower));
        Upper = Guard.Between(upper, lower, double.PositiveInfinity, nameof(upper));
        Level = Guard.Level(level, nameof(level));
        Estimate = Guard.Between(estimate, double.MinValue, double.MaxValue, nameof(estimate));
        Name = Guard.NotNull(name, nameof(name));
        provenance = Provenance.Checked(method, calibration, remarks);
        ranges = [new(lower, upper)];
    }

    internal ConfidenceInterval(ValueRange[] pieces, double level, double estimate, string name, Provenance provenance)
    {
        (Lower, Upper) = pieces.Length > 0 ? (pieces[0].Lower, pieces[^1].Upper) : (double.NaN, double.NaN);
        (ranges, Level, Estimate, Name, this.provenance) = (pieces, level, estimate, name, provenance);
    }

    /// <summary>The parameter's name.</summary>
    public string Name { get; }

    /// <summary>The lower end of the first piece; −∞ if there is none; NaN if the interval is empty or was not found.</summary>
    public double Lower { get; }

    /// <summary>The upper end of the last piece; +∞ if there is none; NaN if the interval is empty or was not found.</summary>
    public double Upper { get; }

    /// <summary>The confidence level.</summary>
    public double Level { get; }

    /// <summary>The parameter's estimate.</summary>
    public double Estimate { get; }

    /// <summary>Whether the known parameter space cuts the whole interval away. It is false for a table's interval that was not found.</summary>
    public bool IsEmpty => IsFound && double.IsNaN(Lower);

    /// <inheritdoc cref="HypothesisTest.Method"/>
    public string Method => provenance.Method;

    /// <inheritdoc cref="HypothesisTest.Calibration"/>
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

    /// <summary>The disjoint intervals that make up the set, in order: this one alone unless it has gaps, and none if it is empty or was not found.</summary>
    /// <remarks>A piece is its own only piece, so serializers leave this out and show <see cref="Gaps"/>.</remarks>
    [System.Runtime.Serialization.IgnoreDataMember]
    [JsonIgnore]
    public IReadOnlyList<ConfidenceInterval> Pieces =>
        pieces ??= Array.AsReadOnly(ranges.Length == 1 ? [this] : Array.ConvertAll(ranges, Piece));

    /// <summary>The two ends of each gap between the pieces, in order; usually none.</summary>
    public IReadOnlyList<double[]> Gaps
    {
        get => [.. ranges.Zip(ranges.Skip(1), (before, after) => new[] { before.Upper, after.Lower })];
        init
        {
            double[] ends = [Lower, .. Guard.NotNull(value, nameof(Gaps)).SelectMany(gap => gap), Upper];
            ranges =
                value.All(gap => gap.Length == 2) && ends.SequenceEqual(ends.OrderBy(end => end))
                    ? Indices.Select(ends.Length / 2, k => new ValueRange(ends[2 * k], ends[2 * k + 1]))
                    : throw new ArgumentException("Gaps must be pairs of ends, in order, between Lower and Upper.", nameof(Gaps));
        }
    }

    /// <summary>False in a row of a table whose search failed.</summary>
    internal bool IsFound { get; init; } = true;

    /// <summary>The total length of the pieces.</summary>
    internal double Length => Pieces.Sum(piece => piece.Upper - piece.Lower);

    /// <summary>The ends of each piece, to the digits that the width calls for.</summary>
    internal string Ends =>
        !IsFound ? Text.NotFound
        : IsEmpty ? "empty"
        : string.Join(" and ", Pieces.Select(Format));

    /// <summary>Whether a value is between the ends of a piece, inclusive.</summary>
    /// <param name="theta">The value.</param>
    public bool Contains(double theta) => Pieces.Any(piece => piece.Lower <= theta && theta <= piece.Upper);

    /// <inheritdoc/>
    public override string ToString() =>
        provenance.Describe($"{Text.Percent(Level)} confidence interval: {Ends}, estimate {Format(Estimate)}");

    /// <summary>An unbounded side leaves the distance from the estimate to the other end as the width to go by.</summary>
    internal string Format(double value)
    {
        double[] ends = [.. Pieces.SelectMany(piece => new[] { piece.Lower, piece.Upper }).Where(Doubles.IsFinite)];
        return Text.Aligned(value, ends.Length > 1 ? ends : [.. ends, Doubles.IsFinite(Estimate) ? Estimate : 0]);
    }

    private ConfidenceInterval Piece(ValueRange range) => new([range], Level, Estimate, Name, provenance);

    private string Format(ConfidenceInterval piece) =>
        $"{(Doubles.IsFinite(piece.Lower) ? '[' : '(')}{Format(piece.Lower)}, {Format(piece.Upper)}{(Doubles.IsFinite(piece.Upper) ? ']' : ')')}";
}
