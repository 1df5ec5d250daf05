using EmpiricalLikelihood.Numerics;
using EmpiricalLikelihood.Solvers;

namespace EmpiricalLikelihood.Models;

/// <summary>The likelihood of a mean with pseudo-observations, all of which lie on the line through θ and the estimate.</summary>
internal sealed class AugmentedMean(MeanModel model, PseudoRow[] extra) : SmoothLikelihoodRatio(model)
{
    private readonly WeightedRows white = model.MeanRows;

    protected override (double Value, double Slope) Probe(
        ReadOnlySpan<double> direction,
        double distance,
        SolverOptions options,
        StatisticDetails? details
    )
    {
        // However far θ is, only the coordinate along the ray grows, and it is scaled back.
        distance = Math.Min(distance, 1e280);
        double n = white.Total,
            shrink = 1 / Math.Max(1, distance),
            unit = Math.Sqrt(n / (n - 1));
        var axes = new RayCoordinates(direction);
        using var solver = DualSolver.Rent();
        WeightedRows rows = solver.Rows(white, extra.Length, direction.Length);
        axes.Split(white, rows);
        rows.Map(axes.Axis, shrink, -distance * shrink, rows[axes.Axis]);
        for (int k = 0; k < extra.Length; k++)
        {
            for (int j = 0; j < direction.Length; j++)
                rows[white.Count + k, j] = 0;
            rows[white.Count + k, axes.Axis] = -extra[k].Fixed * (distance * shrink) - extra[k].Scaled * unit * shrink;
        }

        double value = solver.Solve(rows, default, options.StoppingRule(polished: true));
        Span<double> masses = solver.Masses(rows, default),
            multiplier = solver.Multiplier;
        double pull = rows.Total,
            turn = 0,
            along = multiplier[axes.Axis] * shrink;
        for (int k = 0; k < extra.Length; k++)
        {
            pull += masses[white.Count + k] * (extra[k].Fixed - 1);
            turn += distance > 0 ? masses[white.Count + k] * extra[k].Scaled * unit / distance : 0;
        }

        if (details is not null)
        {
            details.Weights = solver.Weights(rows, default);
            multiplier[axes.Axis] = along;
            details.Gradient = new double[direction.Length];
            Vectors.Scale(multiplier, -2 * (pull + turn), details.Gradient);
            details.Gradient[axes.Axis] = -2 * pull * along;
            axes.Join(details.Gradient);
            axes.Join(multiplier);
            details.Multiplier = Model.Coordinates.Covector(multiplier);
        }
        return (distance == 0 ? 0 : value, -2 * pull * along);
    }
}
