using EmpiricalLikelihood.Models;
using EmpiricalLikelihood.Numerics;
using EmpiricalLikelihood.Solvers;

namespace EmpiricalLikelihood.Methods;

/// <summary>The extended likelihood: the original at the preimage θ̃ + (θ − θ̃)/γ.</summary>
/// <param name="name">The method's name.</param>
/// <param name="factor">The expansion factor for a sample size and a Bartlett constant.</param>
/// <param name="constant">Where that constant comes from, if the factor has one.</param>
internal sealed class ExtendedMethod(string name, Func<double, double, Expansion> factor, BartlettSource? constant = null)
    : LikelihoodMethod(name)
{
    public static ExtendedMethod FirstOrder { get; } = new("EEL", (n, _) => new(0.5 / n, 1));

    public static ExtendedMethod With(ExpansionFactor factor) => new($"EEL({factor})", (n, _) => factor.For(n));

    public static ExtendedMethod SecondOrder(BartlettSource constant, double? exponent) =>
        new(constant.Label("EEL2"), (n, b) => new(b / (2 * n), exponent ?? 1 / Math.Sqrt(n)), constant);

    internal override LikelihoodRatio Bind(Model model) =>
        new Expanded(model, factor(model.SampleSize, constant?.For(model) ?? 0));

    internal override Expansion? FixedExpansion(double sampleSize) => constant is null ? factor(sampleSize, 0) : null;

    internal override string? Remark(Model model) => constant?.Remark(model);

    private sealed class Expanded(Model model, Expansion expansion) : LikelihoodRatio
    {
        public override double Statistic(ReadOnlySpan<double> theta, SolverOptions options, StatisticDetails? details = null)
        {
            if (expansion.Coefficient == 0)
                return model.Statistic(theta, options, details);

            Span<double> direction = stackalloc double[theta.Length];
            double distance = model.Coordinates.Locate(theta, direction);
            if (double.IsInfinity(distance))
                return distance;

            RayPoint preimage = model.FindOnRay(direction, RayTarget.Preimage(distance, expansion), options, details);
            if (details is not null && details.Gradient.Length > 0)
                Explain(direction, distance, preimage, details);
            return preimage.Value;
        }

        /// <summary>An extended region is the original one at the same level, scaled.</summary>
        public override double BoundaryDistance(ReadOnlySpan<double> direction, double level, SolverOptions options) =>
            expansion.At(level) * model.BoundaryDistance(direction, level, options);

        public override bool Covers(ReadOnlySpan<double> theta, double level, SolverOptions options)
        {
            if (!model.RisesAlongRays || expansion.Coefficient == 0)
                return base.Covers(theta, level, options);

            Span<double> direction = stackalloc double[theta.Length];
            double distance = model.Coordinates.Locate(theta, direction) / expansion.At(level);
            return Doubles.IsFinite(distance) && model.FindOnRay(direction, RayTarget.At(distance), options).Value <= level;
        }

        private void Explain(ReadOnlySpan<double> direction, double distance, RayPoint preimage, StatisticDetails details)
        {
            double factor = distance > 0 ? distance / preimage.Distance : expansion.At(0);
            details.ExpansionFactor = factor;
            details.Preimage = model.Point(direction, preimage.Distance);

            // Differentiating τ = l(θ/γ(τ)) gives ∇l/(γ + t γ′ ∇l·u). Divided through by ∇l·u, it holds at the edge too.
            double slope = Vectors.Dot(details.Gradient, direction),
                scale = 1 / factor;
            if (slope > 0 && preimage.Value > 0 && !expansion.IsConstant)
                scale = 1 / slope / (factor * preimage.InverseSlope + preimage.Distance * expansion.Slope(preimage.Value));
            Vectors.Scale(details.Gradient, scale, details.Gradient);
        }
    }
}
