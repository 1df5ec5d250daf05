namespace EmpiricalLikelihood.Models;

/// <summary>The likelihood of a mean with pseudo-observations, all of which lie on the line through θ and the estimate.</summary>
internal sealed class AugmentedMean(MeanModel model, PseudoRow[] extra) : SmoothLikelihoodRatio(model)
{
    /// <summary>A greater distance would shrink the rows to where doubles lose digits.</summary>
    private const double Farthest = 1e280;

    /// <summary>Beyond this D, a row that decays is too short to solve for, and the statistic is linear in its logarithm but for rounding.</summary>
    private const double MaxDecay = 30;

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
        var (massAlong, massAcross, beyond) = MovingMass(solution, values, distance);
        double statistic = solution.Statistic + beyond;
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

    private double FixedAt(PseudoRow row, double distance) =>
        row.Decays ? row.Fixed * Math.Exp(-Math.Min(distance / Deviation, MaxDecay)) : row.Fixed;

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
                -FixedAt(extra[k], distance) * (distance * shrinkage) - extra[k].Scaled * Deviation * shrinkage;
        }
    }

    /// <summary>
    /// The sum of the masses, each times how fast its g falls as θ moves along the ray, or across it. The gradient of l is
    /// −2λ times this. A pseudo-observation's part of fixed length only turns, so it counts across the ray alone.
    /// Last is what the statistic gains by any decay beyond <see cref="MaxDecay"/>.
    /// </summary>
    private (double Along, double Across, double Beyond) MovingMass(
        in DualSolution solution,
        WeightedRows values,
        double distance
    )
    {
        using var scratch = ScratchRows.Rent();
        Span<double> masses = scratch.Take(values.Count, 1)[0];
        solution.WriteMasses(default, masses);
        double total = values.Total,
            turning = 0,
            decaying = 0,
            beyond = 0,
            length = distance / Deviation;
        for (int k = 0; k < extra.Length; k++)
        {
            double mass = masses[white.Count + k],
                multiple = FixedAt(extra[k], distance);
            total += mass * (multiple - 1);
            turning += distance > 0 ? mass * extra[k].Scaled / length : 0;
            decaying += extra[k].Decays ? mass * multiple * length : 0;
            beyond += extra[k].Decays ? 2 * (mass - 1) * Math.Max(0, length - MaxDecay) : 0;
        }

        return (total - decaying, total + turning, beyond);
    }
}
