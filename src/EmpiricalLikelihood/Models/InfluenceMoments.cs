namespace EmpiricalLikelihood.Models;

/// <summary>How evenly the estimate of one quantity rests on the sampling units, from their influence values u.</summary>
/// <param name="Units">
/// How many units stand behind it: min(1/Σa², (π/2)(Σ|u|)²/Σu²), where a holds the units' shares of the Jacobian, such as a slope's partial
/// leverages. Both are about n for a normal mean. It is never more than the units that have any influence.
/// </param>
/// <param name="Skewness">|Σu³|/(Σu²)^1.5, which is the estimate's.</param>
/// <param name="Kurtosis">Σu⁴/(Σu²)², which is the values' kurtosis over n.</param>
internal readonly record struct InfluenceMoments(double Units, double Skewness, double Kurtosis)
{
    /// <summary>A white influence value this small is the error of a numerical derivative.</summary>
    private const double NoInfluence = 1e-6;

    /// <summary>The normal quantile at which a sample's variance is bounded from above.</summary>
    private const double BoundQuantile = 1.645;

    /// <summary>Wilson and Hilferty's cube root goes no lower than this, which is right for two units.</summary>
    private const double LeastCubeRoot = 0.16;

    /// <summary>For an estimate that has no error to measure. Nothing says that it is nearly normal.</summary>
    public static InfluenceMoments Unknown => new(double.PositiveInfinity, 1, 1);

    /// <param name="units">The units' frequencies.</param>
    /// <param name="influence">Their white influence values.</param>
    /// <param name="shares">Their shares of the Jacobian, on any scale; empty if all are alike.</param>
    public static InfluenceMoments Of(WeightedRows units, ReadOnlySpan<double> influence, ReadOnlySpan<double> shares = default)
    {
        double first = 0,
            second = 0,
            third = 0,
            fourth = 0,
            sum = 0,
            squares = 0,
            count = 0;
        for (int i = 0; i < units.Count; i++)
        {
            double f = units.Weight(i),
                u = influence[i],
                square = f * u * u,
                a = shares.IsEmpty ? 1 : shares[i];
            (first, second) = (first + f * Math.Abs(u), second + square);
            (third, fourth) = (third + square * u, fourth + square * u * u);
            (sum, squares, count) = (sum + f * a, squares + f * a * a, count + (Math.Abs(u) > NoInfluence ? f : 0));
        }

        if (!(count > 0 && squares > 0))
            return Unknown;
        double effective = Math.Min(Math.Min(count, sum * sum / squares), Math.PI / 2 * first * first / second);
        return new(effective, Math.Abs(third) / Math.Pow(second, 1.5), fourth / (second * second));
    }

    /// <summary>The moments of a sum of independent estimates, each with its variance.</summary>
    /// <remarks>
    /// The units combine as Welch's degrees of freedom do. But a few units that happen to agree would then seem not to matter, so each variance
    /// is taken at its upper confidence bound.
    /// </remarks>
    public static InfluenceMoments OfSum((double Variance, InfluenceMoments Moments)[] parts)
    {
        double total = parts.Sum(part => part.Variance),
            bound = parts.Sum(UpperBound);
        return total > 0
            ? new(
                1 / parts.Sum(part => Math.Pow(UpperBound(part) / bound, 2) / part.Moments.Units),
                parts.Sum(part => Math.Pow(part.Variance / total, 1.5) * part.Moments.Skewness),
                parts.Sum(part => Math.Pow(part.Variance / total, 2) * part.Moments.Kurtosis)
            )
            : Unknown;
    }

    private static double UpperBound((double Variance, InfluenceMoments Moments) part)
    {
        double spread = 2 / (9 * (part.Moments.Units - 1));
        return part.Moments.Units > 1
            ? part.Variance / Math.Pow(Math.Max(LeastCubeRoot, 1 - spread - BoundQuantile * Math.Sqrt(spread)), 3)
            : part.Variance;
    }
}
