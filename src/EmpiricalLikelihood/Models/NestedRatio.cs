using EmpiricalLikelihood.Solvers;

namespace EmpiricalLikelihood.Models;

/// <summary>A profile found by minimising over the nuisance parameters, with or without pseudo-observations.</summary>
internal sealed class NestedRatio(EquationModel model, PseudoRow[] extra, double baseline) : LikelihoodRatio
{
    private readonly Stack<RaySearch> idle = new();

    public override double Statistic(ReadOnlySpan<double> theta, SolverOptions options, StatisticDetails? details = null)
    {
        Span<double> direction = stackalloc double[theta.Length];
        double distance = model.Coordinates.Locate(theta, direction);
        return FindOnRay(direction, RayTarget.At(Math.Min(distance, EquationModel.MaxDistance)), options, details).Value;
    }

    public override double BoundaryDistance(ReadOnlySpan<double> direction, double level, SolverOptions options) =>
        FindOnRay(direction, RayTarget.Level(level), options, null).Distance;

    public RayPoint FindOnRay(
        ReadOnlySpan<double> direction,
        in RayTarget target,
        SolverOptions options,
        StatisticDetails? details
    )
    {
        RaySearch? search;
        lock (idle)
            search = idle.Count > 0 ? idle.Pop() : null;
        search ??= Create();
        RayPoint crossing = search.FindOnRay(direction, target, options, details);
        lock (idle)
            idle.Push(search);
        return crossing;
    }

    private RaySearch Create()
    {
        if (model.Fit.HasDependentEquations)
        {
            throw new NotSupportedException(
                "The equations are dependent at the estimate. Profile one parameter, with LikelihoodMethod.Extended()."
            );
        }
        var branch = new Branch(new(model.Fit, model.Axes.Basis, extra), model.Dimension, baseline);
        RivalSearch? rivals =
            model.HasNuisance && model.Fit.Equations.Landscape != Landscape.Convex ? new(branch, model.Fit) : null;
        return new(branch, rivals, !model.RisesAlongRays, model.SampleSize);
    }
}
