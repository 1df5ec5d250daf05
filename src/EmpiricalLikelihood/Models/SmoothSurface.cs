using EmpiricalLikelihood.Solvers;

namespace EmpiricalLikelihood.Models;

/// <summary>A surface that is finite everywhere and gives its slope along any ray, from which all else follows.</summary>
internal abstract class SmoothSurface(Model model) : Surface
{
    protected Model Model { get; } = model;

    public sealed override double Statistic(ReadOnlySpan<double> theta, SolverOptions options, Solution? solution = null)
    {
        Span<double> direction = stackalloc double[theta.Length];
        double distance = Model.Frame.Locate(theta, direction);
        return Probe(direction, distance, options, solution).Value;
    }

    public sealed override double Reach(ReadOnlySpan<double> direction, double level, SolverOptions options)
    {
        var ray = new Along(this, direction.ToArray(), options);
        var goal = Goal.Level(level);
        return RayRootFinder.Find(ray, goal, 0, goal.Guess(Model.SampleSize), options.Tolerance, options.MaxIterations).Distance;
    }

    protected abstract (double Value, double Slope) Probe(
        ReadOnlySpan<double> direction,
        double distance,
        SolverOptions options,
        Solution? solution
    );

    private sealed class Along(SmoothSurface surface, double[] direction, SolverOptions options) : IRay
    {
        public (double Value, double Slope) Probe(double distance) => surface.Probe(direction, distance, options, null);
    }
}
