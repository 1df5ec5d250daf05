#nullable enable

namespace EmpiricalLikelihood.Benchmarks.Stress;

/// <summary>A confidence set, with distances from it as shares of its width.</summary>
/// <param name="set">The library's answer.</param>
/// <param name="blur">What rounding alone can do to a value.</param>
internal sealed class Extent(ConfidenceInterval set, double blur)
{
    private readonly (double Lower, double Upper)[] pieces = [.. set.Pieces.Select(piece => (piece.Lower, piece.Upper))];

    /// <summary>The span of the finite ends, which for two half-lines is their gap. A lone end is measured from the estimate.</summary>
    public double Width =>
        Ends.Where(double.IsFinite).ToArray() switch
        {
            [] => 0,
            [var end] => Math.Abs(end - (double.IsFinite(set.Estimate) ? set.Estimate : 0)),
            var ends => ends[^1] - ends[0],
        };

    private IEnumerable<double> Ends => pieces.SelectMany(piece => new[] { piece.Lower, piece.Upper });

    public double Share(double distance) => distance <= blur ? 0 : distance / Width;

    public double Beyond(double value) => Share(Distance(value));

    /// <summary>Hausdorff's distance, which is reached at an end or in the middle of a gap.</summary>
    public double Apart(Extent other)
    {
        double distance = Math.Max(Outreach(other), other.Outreach(this));
        return Math.Min(Share(distance), other.Share(distance));
    }

    public override string ToString() => string.Join(" and ", pieces.Select(piece => $"[{piece.Lower:G9}, {piece.Upper:G9}]"));

    private double Outreach(Extent other) =>
        Ends.Concat(
                other
                    .pieces.Zip(other.pieces.Skip(1), (left, right) => (left.Upper + right.Lower) / 2)
                    .Where(middle => Distance(middle) == 0)
            )
            .Select(other.Distance)
            .DefaultIfEmpty()
            .Max();

    private double Distance(double value) =>
        pieces
            .Select(piece =>
                value < piece.Lower ? piece.Lower - value
                : value > piece.Upper ? value - piece.Upper
                : 0
            )
            .DefaultIfEmpty(double.PositiveInfinity)
            .Min();
}
