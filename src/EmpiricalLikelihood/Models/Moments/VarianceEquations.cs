using EmpiricalLikelihood.Data;
using EmpiricalLikelihood.Numerics;
using EmpiricalLikelihood.Solvers;

namespace EmpiricalLikelihood.Models;

/// <summary>g = (x − μ, (x − μ)² − σ²), for standardised x. φ is μ and σ² − 1.</summary>
internal sealed class VarianceEquations(Sample sample, WeightedRows standardized, double variance)
    : MomentEquations(sample, [standardized], [(0, 0)], variance, [0, variance])
{
    public static EquationFit Fit(Sample sample)
    {
        sample.RequireMoreRowsThan(2, "a variance");
        Whitening u = Standardize(sample, 0, sample.Name);
        double variance = Math.Pow(u.Coordinates.Displacement([1])[0], 2);
        if (variance is not (> 1e-300 and < 1e300))
        {
            throw new ArgumentException(
                $"The variance of {sample.Name} is beyond the range of a double. Use other units.",
                sample.Name
            );
        }

        return new(new VarianceEquations(sample, u.Rows, variance));
    }

    public override string Name(int parameter) => "variance";

    public override ArgumentException Singular(RankDefect defect) =>
        Failure.Degenerate(
            $"{Sample.Name} has only two different values, so its variance is a function of its mean. Use ForMean.",
            Sample.Name
        );

    public override double[] StatedMultiplier(ReadOnlySpan<double> multiplier) =>
        [multiplier[0] / Math.Sqrt(Origin[0]), multiplier[1] / Origin[0]];

    protected override void Moments(ReadOnlySpan<double> phi, Span<double> moments) => moments[0] = 1 + phi[1];

    protected override void DifferentiateMoments(
        ReadOnlySpan<double> phi,
        ReadOnlySpan<double> multiplier,
        Span<double> jacobian,
        Span<double> curvature
    ) => jacobian[1] = 1;
}
