namespace EmpiricalLikelihood.Models;

/// <summary>The likelihood of a mean with pseudo-observations, all of which lie on the line through θ and the estimate.</summary>
internal sealed class AugmentedMean(MeanModel model, PseudoRow[] extra) : SmoothLikelihoodRatio(model)
{
    /// <summary>A greater distance would shrink the rows to where doubles lose digits.</summary>
    private const double Farthest = 1e280;

    private readonly WeightedRows white = model.MeanRows;

    /// <summary>A standard deviation with divisor n − 1, in white units, whose divisor is n.</summary>
    private double Deviation => Math.Sqrt(white.Total / (white.Total - 1));

    protected override (double Value, double Slope) Probe(
        ReadOnlySpan<double> direction,
        double distance,
        SolverOptions options,
        StatisticDetails? details
    )
    {
        distance = Math.Min(distance, Farthest);
        var axes = new RayCoordinates(direction);
        using var scratch = ScratchRows.Rent();
        WeightedRows values = scratch.Take(white, extra.Length, direction.Length);
        WriteEstimatingValues(axes, distance, values);

        using var solver = DualSolver.Rent();
        DualSolution solution = solver.Solve(values, default, options.StoppingRule(polished: true));
        double statistic = solution.Statistic;
        var (massAlong, massAcross) = MovingMass(solution, values, distance);
        double along = solution.Multiplier[axes.Axis] * Shrinkage(distance),
            slope = -2 * massAlong * along;

        if (details is not null)
        {
            details.SetGradient(solution.Multiplier, -2 * massAcross);
            details.Gradient[axes.Axis] = slope;
            axes.Join(details.Gradient);
        }
        if (details is { WantsWeights: true })
        {
            double[] multiplier = solution.Multiplier.ToArray();
            multiplier[axes.Axis] = along;
            axes.Join(multiplier);
            details.Multiplier = Model.Coordinates.Covector(multiplier);
            details.Weights = solution.Weights();
        }
        return (distance == 0 ? 0 : statistic, slope);
    }

    /// <summary>However far θ is, only the coordinate along the ray grows, and this scales it back.</summary>
    private static double Shrinkage(double distance) => 1 / Math.Max(1, distance);

    /// <summary>The rows less θ, and then the pseudo-observations, in the ray's coordinates.</summary>
    private void WriteEstimatingValues(RayCoordinates axes, double distance, WeightedRows values)
    {
        double shrinkage = Shrinkage(distance);
        axes.Split(white, values);
        values.Map(axes.Axis, shrinkage, -distance * shrinkage, values[axes.Axis]);
        for (int k = 0; k < extra.Length; k++)
        {
            for (int j = 0; j < values.Dimension; j++)
                values[white.Count + k, j] = 0;
            values[white.Count + k, axes.Axis] =
                -extra[k].Fixed * (distance * shrinkage) - extra[k].Scaled * Deviation * shrinkage;
        }
    }

    /// <summary>
    /// The sum of the masses, each times how fast its g falls as θ moves along the ray, or across it. The gradient of l is
    /// −2λ times this. A pseudo-observation's part of fixed length only turns, so it counts across the ray alone.
    /// </summary>
    private (double Along, double Across) MovingMass(in DualSolution solution, WeightedRows values, double distance)
    {
        using var scratch = ScratchRows.Rent();
        Span<double> masses = scratch.Take(values.Count, 1)[0];
        solution.WriteMasses(default, masses);
        double along = values.Total,
            turning = 0;
        for (int k = 0; k < extra.Length; k++)
        {
            along += masses[white.Count + k] * (extra[k].Fixed - 1);
            turning += distance > 0 ? masses[white.Count + k] * extra[k].Scaled * Deviation / distance : 0;
        }
        return (along, along + turning);
    }
}
