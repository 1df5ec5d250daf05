namespace EmpiricalLikelihood.Models;

/// <summary>
/// A monotone function of one sample's one parameter, such as exp of a coefficient. It only relabels that parameter's values, so every
/// method and calibration is the parameter's own. Immutable.
/// </summary>
internal sealed class MonotoneScale
{
    /// <summary>The function is tried at distances of sinh(k · spacing) standard errors: evenly near the estimate, and out to 1e16.</summary>
    private const double Spacing = 0.25;

    private const int GridPoints = 150;

    /// <summary>Values that differ by this share are equal but for rounding.</summary>
    private const double Rounding = 1e-14;

    /// <summary>A function that changes beyond the grid by this share of its change within it has no limit, as a logarithm has none.</summary>
    private const double EndlessShare = 0.1;

    /// <summary>A function that is this share of its estimate just before it is 0 has got there by underflow, as exp does.</summary>
    private const double Underflow = 1e-200;

    private readonly Arm below,
        above;

    private MonotoneScale(Composition composition, double estimate, int direction, Arm below, Arm above) =>
        (Composition, Estimate, Direction, this.below, this.above) = (composition, estimate, direction, below, above);

    public Composition Composition { get; }

    public double Estimate { get; }

    /// <summary>1 if the function rises, and −1 if it falls.</summary>
    public int Direction { get; }

    /// <summary>The values that it takes. On a side where it ceases to exist, they have no known end.</summary>
    public ValueRange Range => ValueRange.Between(below.Limit ?? -LimitIfEndless, above.Limit ?? LimitIfEndless);

    private double LimitIfEndless => Direction * double.PositiveInfinity;

    /// <summary>Null if the function turns, or has a pole, anywhere that it was tried.</summary>
    public static MonotoneScale? Of(Composition composition, Linearization linear)
    {
        int direction = Math.Sign(linear.Rows[0][0]);
        double estimate = linear.Estimate[0];
        return Walk(composition, estimate, -1, -direction) is { } below && Walk(composition, estimate, 1, direction) is { } above
            ? new(composition, estimate, direction, below, above)
            : null;
    }

    /// <summary>A ratio of the parameter, as one of the function's values.</summary>
    public LikelihoodRatio Carry(LikelihoodRatio ratio) => new Carried(this, ratio);

    /// <summary>Tries the function on one side, where it should go the way given, up to the bound or until it ceases to exist.</summary>
    private static Arm? Walk(Composition composition, double estimate, int side, int way)
    {
        double bound = side > 0 ? composition.Box.Upper[0] : composition.Box.Lower[0],
            reached = composition.Estimate[0];
        var (last, before) = (estimate, double.NaN);
        for (int k = 1; reached != bound; k++)
        {
            double theta = k > GridPoints
                    ? bound
                    : composition.Box.Clamp([composition.Estimate[0] + side * composition.Errors[0] * Math.Sinh(k * Spacing)])[0],
                value = composition.Probe(0, [theta]);

            // A function that has levelled off, and then overflows to NaN, has shown its limit.
            if (double.IsNaN(value) && last == before)
                return new(reached, last);
            if (double.IsNaN(value))
                return k > GridPoints ? new(reached, way * double.PositiveInfinity) : new(theta, null);
            if (way * value < way * last && !(Math.Abs(value - last) <= Rounding * Math.Max(Math.Abs(estimate), Math.Abs(value))))
                return null;
            if (double.IsInfinity(theta) && Math.Abs(value - last) > EndlessShare * Math.Abs(last - estimate))
                value = way * double.PositiveInfinity;
            (reached, before, last) = (theta, last, value);
        }
        return new(reached, last);
    }

    private double Value(double theta)
    {
        int side = theta < Composition.Estimate[0] ? -1 : 1;
        Arm arm = side < 0 ? below : above;
        if (side * theta >= side * arm.End && arm.Limit is { } limit && (double.IsInfinity(theta) || Doubles.IsFinite(limit)))
            return limit;
        double[] point = [side * theta < side * arm.End || arm.Limit is not null ? theta : arm.End];
        return Composition.Value(0, point) is var value && !double.IsNaN(value)
            ? value
            : throw Composition.Quantities[0].Undefined(point);
    }

    /// <summary>The θ nearest the estimate at which the function reaches a value, by bisection of the doubles; null if none does.</summary>
    private double? Inverse(double value)
    {
        if (value == Estimate)
            return Composition.Estimate[0];
        int way = value < Estimate ? -1 : 1,
            side = way * Direction;
        Arm arm = side < 0 ? below : above;
        if (way * value > way * arm.Limit)
            return null;

        long first = side * Doubles.Rank(Composition.Estimate[0]) + 1,
            rank = RootFinder.First(first, side * Doubles.Rank(arm.End), trial => !(way * At(trial) < way * value));
        double theta = Doubles.AtRank(side * rank);

        // A limit of 0 at infinity is not reached, though the function underflows to it.
        bool isUnderflow =
            value == 0 && double.IsInfinity(arm.End) && arm.Limit == 0 && Math.Abs(At(rank - 1)) < Underflow * Math.Abs(Estimate);
        return way * Value(theta) >= way * value && Doubles.IsFinite(theta) && !isUnderflow ? theta : null;

        double At(long outward) => Composition.Probe(0, [Doubles.AtRank(side * outward)]);
    }

    /// <summary>What is known of one side.</summary>
    /// <param name="End">The farthest θ at which the function was seen to exist or, if it ceases to, the first at which it does not.</param>
    /// <param name="Limit">The value that it ends at; null if it ceases to exist.</param>
    private sealed record Arm(double End, double? Limit);

    private sealed class Carried(MonotoneScale scale, LikelihoodRatio ratio) : LikelihoodRatio
    {
        public override double Statistic(ReadOnlySpan<double> theta, SolverOptions options, StatisticDetails? details = null)
        {
            if (scale.Inverse(theta[0]) is not { } own)
                return double.PositiveInfinity;
            double statistic = ratio.Statistic([own], options, details);
            if (details is null)
                return statistic;
            double slope = scale.Composition.Differentiator.Gradient(0, [own], theta[0])[0];
            Vectors.Scale(details.Gradient, 1 / slope, details.Gradient);
            details.Preimage = details.Preimage is { } preimage ? [scale.Value(preimage[0])] : null;
            return statistic;
        }

        public override bool Covers(ReadOnlySpan<double> theta, double level, SolverOptions options) =>
            scale.Inverse(theta[0]) is { } own && ratio.Covers([own], level, options);

        public override ValueRange[] Set(Model model, double level, int side, SolverOptions options)
        {
            ValueRange[] own = scale.Composition.Box.Range(0).Cut(ratio.Set(model, level, side * scale.Direction, options));
            return ValueRange.Union(own.Select(piece => ValueRange.Between(scale.Value(piece.Lower), scale.Value(piece.Upper))));
        }

        /// <summary>In the parameter's own white coordinate.</summary>
        public override double BoundaryDistance(ReadOnlySpan<double> direction, double level, SolverOptions options) =>
            ratio.BoundaryDistance(direction, level, options);
    }
}
