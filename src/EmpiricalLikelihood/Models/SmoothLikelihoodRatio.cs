using EmpiricalLikelihood.Solvers;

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

    public sealed override double BoundaryDistance(ReadOnlySpan<double> direction, double level, SolverOptions options)
    {
        var ray = new StatisticOnRay(this, direction.ToArray(), options);
        var target = RayTarget.Level(level);
        return RayRootFinder
            .Find(ray, target, 0, Parabola.DistanceTo(target, Model.SampleSize), options.Tolerance, options.MaxIterations)
            .Distance;
    }

    /// <summary>The statistic at a distance along a unit direction, and its derivative in that distance.</summary>
    protected abstract (double Value, double Slope) Probe(
        ReadOnlySpan<double> direction,
        double distance,
        SolverOptions options,
        StatisticDetails? details
    );

    private sealed class StatisticOnRay(SmoothLikelihoodRatio ratio, double[] direction, SolverOptions options) : IRay
    {
        public RayProbe Probe(double distance) => RayProbe.Of(ratio.Probe(direction, distance, options, null));
    }
}
