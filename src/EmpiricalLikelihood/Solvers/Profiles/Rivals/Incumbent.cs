namespace EmpiricalLikelihood.Solvers;

/// <summary>The point of a profile that a rival must beat.</summary>
/// <param name="fit">The model.</param>
/// <param name="gradient">The distance's derivative in φ, if a single quantity is profiled; otherwise empty.</param>
/// <param name="point">The distance and the statistic.</param>
/// <param name="isRugged">Whether the profile is known, or feared, to have other local minima.</param>
internal readonly ref struct Incumbent(EquationFit fit, ReadOnlySpan<double> gradient, RayPoint point, bool isRugged = true)
{
    /// <summary>Beyond this statistic, p-values are below 1e-9 and a longer search is not worth its time.</summary>
    private const double MaxStatistic = 40;

    /// <summary>Where there are two minima there are often more, so every risk counts this many times.</summary>
    private const double RuggedRisk = 3;

    public EquationFit Fit { get; } = fit;

    public ReadOnlySpan<double> Gradient { get; } = gradient;

    public RayPoint Point { get; } = point;

    /// <summary>
    /// The share of the Jacobian that the unit of this rank in leverage can sway. At statistic l, its weight can change by a factor
    /// of about 1 + l.
    /// </summary>
    public double Risk(int rank) =>
        Fit.Leverage.Values[rank] * (1 + Math.Min(Point.Value, MaxStatistic)) * (isRugged ? RuggedRisk : 1);

    /// <summary>How many of the units of highest leverage have more than this risk.</summary>
    public int CountRisks(double least)
    {
        int count = 0;
        while (count < Fit.Leverage.Values.Length && Risk(count) > least)
            count++;
        return count;
    }
}
