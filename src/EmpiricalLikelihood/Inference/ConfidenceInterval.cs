using EmpiricalLikelihood.Inference;

namespace EmpiricalLikelihood;

/// <summary>The values of one parameter that a test does not reject. Immutable.</summary>
/// <remarks>They are an interval unless the parameter is weakly identified or has several roots: see <see cref="Pieces"/>.</remarks>
public sealed class ConfidenceInterval
{
    private readonly string procedure;

    internal ConfidenceInterval((double Lower, double Upper)[] pieces, double level, double estimate, Procedure procedure)
    {
        (Lower, Upper) = pieces.Length > 0 ? (pieces[0].Lower, pieces[^1].Upper) : (double.NaN, double.NaN);
        (Level, Estimate, Remarks, this.procedure) = (level, estimate, procedure.Remarks, procedure.Label);
        Pieces = Array.AsReadOnly(
            pieces.Length == 1
                ? [this]
                : Array.ConvertAll(pieces, piece => new ConfidenceInterval([piece], level, estimate, procedure))
        );
    }

    /// <summary>The lower end of the first piece; −∞ if there is none; NaN if the interval is empty.</summary>
    public double Lower { get; }

    /// <summary>The upper end of the last piece; +∞ if there is none; NaN if the interval is empty.</summary>
    public double Upper { get; }

    /// <summary>The confidence level.</summary>
    public double Level { get; }

    /// <summary>The parameter's estimate.</summary>
    public double Estimate { get; }

    /// <summary>Whether the known parameter space cuts the whole interval away.</summary>
    public bool IsEmpty => double.IsNaN(Lower);

    /// <summary>Reasons to read this result with care; usually none.</summary>
    public IReadOnlyList<string> Remarks { get; }

    /// <summary>The disjoint intervals that make up the set, in order: this one alone unless it has gaps, and none if it is empty.</summary>
    /// <remarks>A piece is its own only piece, so serializers are told to leave this out.</remarks>
    [System.Runtime.Serialization.IgnoreDataMember]
    [System.Text.Json.Serialization.JsonIgnore]
    public IReadOnlyList<ConfidenceInterval> Pieces { get; }

    /// <summary>The total length of the pieces.</summary>
    internal double Length => Pieces.Sum(piece => piece.Upper - piece.Lower);

    /// <summary>The ends of each piece, to the digits that the width calls for.</summary>
    internal string Ends => IsEmpty ? "empty" : string.Join(" and ", Pieces.Select(piece => piece.OwnEnds));

    private string OwnEnds =>
        $"{(Doubles.IsFinite(Lower) ? '[' : '(')}{Format(Lower)}, {Format(Upper)}{(Doubles.IsFinite(Upper) ? ']' : ')')}";

    /// <summary>Whether a value is between the ends of a piece, inclusive.</summary>
    /// <param name="theta">The value.</param>
    public bool Contains(double theta) => Pieces.Any(piece => piece.Lower <= theta && theta <= piece.Upper);

    /// <inheritdoc/>
    public override string ToString() =>
        Text.WithRemarks(
            $"{Text.Percent(Level)} confidence interval: {Ends}, estimate {Format(Estimate)} ({procedure})",
            Remarks
        );

    internal string Format(double value) => Text.Number(value, Text.DigitsFor(value, Upper - Lower));
}
