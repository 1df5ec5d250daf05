namespace EmpiricalLikelihood.Methods;

/// <summary>min over ν of l(ν) + (n/h²) |ν − θ|², in white coordinates.</summary>
internal sealed class PenalizedMethod(double bandwidth) : LikelihoodMethod($"PEL(h = {Text.Number(bandwidth)})")
{
    private const string MeansOnly = "The penalized likelihood exists for a mean only. Use LikelihoodMethod.Extended().";

    internal override LikelihoodRatio Bind(Model model) =>
        new Penalty(model, model.MeanRows ?? throw new NotSupportedException(MeansOnly), bandwidth);

    private sealed class Penalty(Model model, WeightedRows white, double bandwidth) : SmoothLikelihoodRatio(model)
    {
        /// <summary>From this far, the statistic's square root is a straight line to within rounding.</summary>
        private readonly double horizon = 1e9 * Math.Max(1, bandwidth);

        protected override (double Value, double Slope) Probe(
            ReadOnlySpan<double> direction,
            double distance,
            SolverOptions options,
            StatisticDetails? details
        )
        {
            Span<double> point = stackalloc double[direction.Length];
            Vectors.Scale(direction, Math.Min(distance, horizon), point);

            using var solver = DualSolver.Rent();
            DualSolution solution = solver.SolvePenalized(white, point, bandwidth, options.StoppingRule());
            double value = solution.Statistic,
                steepness = -2 * white.Total;
            if (distance > horizon)
            {
                double growth = 1 + (distance - horizon) * steepness * Vectors.Dot(solution.Multiplier, direction) / (2 * value);
                (value, steepness) = (value * growth * growth, steepness * growth);
            }
            if (Doubles.IsFinite(value))
                details?.SetGradient(solution.Multiplier, steepness);
            if (details is { WantsWeights: true } && Doubles.IsFinite(value))
            {
                double[] weights = details.Weights = solution.Weights();
                for (int j = 0; j < point.Length; j++)
                    point[j] = Vectors.Dot(weights, white[j]);
                details.Preimage = Model.Coordinates.Point(point, 1);
                details.Multiplier = Model.Coordinates.Covector(solution.Multiplier);
            }
            return (distance == 0 ? 0 : value, steepness * Vectors.Dot(solution.Multiplier, direction));
        }
    }
}
