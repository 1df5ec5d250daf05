namespace EmpiricalLikelihood.Models;

/// <summary>A statistic that is finite everywhere and gives its slope along any ray, from which all else follows.</summary>
internal abstract class SmoothLikelihoodRatio(Model model) : LikelihoodRatio
{
    protected Model Model { get; } = model;

    public sealed override double Statistic(ReadOnlySpan<double> theta, SolverOptions options, StatisticDetails? details = null)
    {
        Span<double> direction = stackalloc double[theta.Length];
        double distance = Model.Coordinates.Locate(theta, direction);
        return Probe(direction, distance, options, details).Value;
    }

    public sealed override double StatisticAt(
        SampleModel sample,
        ReadOnlySpan<double> direction,
        double distance,
        SolverOptions options,
        StatisticDetails? details
    ) => Probe(direction, distance, options, details).Value;

    /// <summary>The statistic's square root is nearly a straight line.</summary>
    public sealed override double BoundaryDistance(ReadOnlySpan<double> direction, double level, SolverOptions options)
    {
        var (ray, root) = (direction.ToArray(), Math.Sqrt(level));
        double guess = root / Math.Sqrt(Model.SampleSize);
        return RootFinder.Find(Excess, -root, guess, EquationRatio.MaxDistance, options.Tolerance, options.MaxIterations);

        (double, double) Excess(double distance)
        {
            var (value, slope) = Probe(ray, distance, options, null);
            return (Math.Sqrt(value) - root, slope / (2 * Math.Sqrt(value)));
        }
    }

    /// <summary>The statistic at a distance along a unit direction, and its derivative in that distance.</summary>
    protected abstract (double Value, double Slope) Probe(
        ReadOnlySpan<double> direction,
        double distance,
        SolverOptions options,
        StatisticDetails? details
    );
}
