using EmpiricalLikelihood.Numerics;
using EmpiricalLikelihood.Solvers;

namespace EmpiricalLikelihood.Models;

/// <summary>The likelihood of a mean with pseudo-observations, all of which lie on the line through θ and the estimate.</summary>
internal sealed class AugmentedMean(MeanModel model, PseudoRow[] extra) : SmoothSurface(model)
{
    private readonly Cloud white = model.MeanRows;

    protected override (double Value, double Slope) Probe(
        ReadOnlySpan<double> direction,
        double distance,
        SolverOptions options,
        Solution? solution
    )
    {
        // However far θ is, only the coordinate along the ray grows, and it is scaled back.
        distance = Math.Min(distance, 1e280);
        double n = white.Total,
            shrink = 1 / Math.Max(1, distance),
            unit = Math.Sqrt(n / (n - 1));
        var section = new Section(direction);
        using var solver = DualSolver.Rent();
        Cloud rows = solver.Rows(white, extra.Length, direction.Length);
        section.Split(white, rows);
        rows.Map(section.Axis, shrink, -distance * shrink, rows[section.Axis]);
        for (int k = 0; k < extra.Length; k++)
        {
            for (int j = 0; j < direction.Length; j++)
                rows[white.Count + k, j] = 0;
            rows[white.Count + k, section.Axis] = -extra[k].Fixed * (distance * shrink) - extra[k].Scaled * unit * shrink;
        }

        double value = solver.Solve(rows, default, options.Accuracy(polished: true));
        Span<double> masses = solver.Masses(rows, default),
            multiplier = solver.Multiplier;
        double pull = rows.Total,
            turn = 0,
            along = multiplier[section.Axis] * shrink;
        for (int k = 0; k < extra.Length; k++)
        {
            pull += masses[white.Count + k] * (extra[k].Fixed - 1);
            turn += distance > 0 ? masses[white.Count + k] * extra[k].Scaled * unit / distance : 0;
        }

        if (solution is not null)
        {
            solution.Weights = solver.Weights(rows, default);
            multiplier[section.Axis] = along;
            solution.Gradient = new double[direction.Length];
            Vectors.Scale(multiplier, -2 * (pull + turn), solution.Gradient);
            solution.Gradient[section.Axis] = -2 * pull * along;
            section.Join(solution.Gradient);
            section.Join(multiplier);
            solution.Multiplier = Model.Frame.Covector(multiplier);
        }
        return (distance == 0 ? 0 : value, -2 * pull * along);
    }
}
