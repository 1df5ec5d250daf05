using EmpiricalLikelihood.Solvers;
using MathNet.Numerics;

namespace EmpiricalLikelihood.Models;

/// <summary>A profile found by minimising over the nuisance parameters, with or without pseudo-observations.</summary>
internal sealed class NestedRatio(EquationModel model, PseudoRow[] extra) : LikelihoodRatio
{
    private readonly NestedProblem problem = new(model.Fit, model.Axes.Basis, model.Dimension, extra, model.RisesAlongRays);

    public override double Statistic(ReadOnlySpan<double> theta, SolverOptions options, StatisticDetails? details = null)
    {
        Span<double> direction = stackalloc double[theta.Length];
        double distance = model.Coordinates.Locate(theta, direction);
        return FindOnRay(direction, RayTarget.At(Math.Min(distance, EquationModel.MaxDistance)), options, details).Value;
    }

    /// <remarks>As nuisance parameters run off, an adjusted statistic has minima that a walk and a test need not both find.</remarks>
    public override double BoundaryDistance(ReadOnlySpan<double> direction, double level, SolverOptions options)
    {
        double end = FindOnRay(direction, RayTarget.Level(level), options, null).Distance;
        return problem.MayRunOff ? HoldToTest([new(0, end)], direction, level, Expansion.One, options)[0].Far : end;
    }

    public override Segment[] Pieces(ReadOnlySpan<double> direction, double level, SolverOptions options) =>
        Pieces(direction, level, Expansion.One, options);

    /// <inheritdoc cref="SampleModel.ExpandedPieces"/>
    public Segment[] Pieces(ReadOnlySpan<double> direction, double level, Expansion gamma, SolverOptions options)
    {
        IReadOnlyList<Track> tracks = problem.NeverFalls ? [] : problem.TracksBelow(level, direction, options);
        if (tracks.Count == 0)
            return [new(0, gamma.At(level) * BoundaryDistance(direction, level, options))];
        using var branch = Branch.Rent(problem, direction, options);
        var set = new LevelSet(branch, level, gamma, options);
        return tracks.All(set.Add) ? HoldToTest(set.Pieces, direction, level, gamma, options) : throw Stalled(options);
    }

    public RayPoint FindOnRay(
        ReadOnlySpan<double> direction,
        in RayTarget target,
        SolverOptions options,
        StatisticDetails? details
    ) =>
        RaySearch.Find(problem, direction, target, options, details) is { IsFound: true } result
            ? result.Point
            : throw Stalled(options);

    private Segment[] HoldToTest(
        Segment[] pieces,
        ReadOnlySpan<double> direction,
        double level,
        Expansion gamma,
        SolverOptions options
    )
    {
        double[] ray = direction.ToArray();
        var ends = new SetEnds(
            distance => RaySearch.Find(problem, ray, RayTarget.Preimage(distance, gamma), options, null),
            level
        );
        return ends.Settle(pieces) ?? throw Stalled(options);
    }

    private NonConvergenceException Stalled(SolverOptions options)
    {
        string cause = problem.MayRunOff
            ? "The adjusted likelihood may have no minimum there: use LikelihoodMethod.Extended()."
            : "The model may degenerate there, or theta may be so far out that its values lose all precision.";
        return Failure.NotConverged(
            "The search along a ray",
            Text.Of($"it reached neither its goal nor the hull's edge, with a cap of {options.MaxIterations} iterations. {cause}")
        );
    }
}
