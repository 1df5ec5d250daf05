namespace EmpiricalLikelihood.Plotting;

/// <summary>The part of a parameter's line that a picture shows.</summary>
internal readonly record struct Window(double Left, double Right)
{
    /// <summary>Spans the finite values, with a share of their span on each side. A lone value is its own scale.</summary>
    public static Window Around(IEnumerable<double> values, double marginShare)
    {
        double[] finite = [.. values.Where(IsFinite).DefaultIfEmpty(0)];
        var (least, greatest) = (finite.Min(), finite.Max());
        double span =
            greatest > least ? greatest - least
            : least != 0 ? Math.Abs(least)
            : 1;
        return new(least - marginShare * span, greatest + marginShare * span);
    }

    /// <summary>The estimate, and the ends of every piece.</summary>
    public static IEnumerable<double> Landmarks(ConfidenceInterval set) =>
        [set.Estimate, .. set.Pieces.SelectMany(piece => new[] { piece.Lower, piece.Upper })];

    public static bool IsFinite(double value) => Math.Abs(value) <= double.MaxValue;

    public double Clamp(double value) => Math.Max(Left, Math.Min(value, Right));

    /// <summary>Narrower on each side by a share of the width.</summary>
    public Window Inset(double share) => new(Left + share * (Right - Left), Right - share * (Right - Left));
}
