namespace EmpiricalLikelihood.Models;

/// <summary>g = (x − μ, (x − μ)² − σ²), for standardised x. φ is μ and σ² − 1.</summary>
internal sealed class VarianceEquations(Sample sample, WeightedRows standardized, double variance)
    : MomentEquations(sample, standardized, [(0, 0)], variance, [0, variance])
{
    /// <summary>A variance within these bounds leaves room for its intervals in a double.</summary>
    private const double LeastVariance = 1e-300,
        GreatestVariance = 1e300;

    public static Result<EquationFit> Fit(Sample sample)
    {
        if (sample.Shortage(1, "a variance") is { } shortage)
            return Result<EquationFit>.Undefined(shortage);
        if (Whitening.Of(sample.Rows, out RankDefect defect) is not { } white)
            return Result<EquationFit>.Undefined(() => sample.Refuse(defect));
        double variance = Math.Pow(white.Coordinates.Displacement([1])[0], 2);
        const string Fault = "is not between 1e-300 and 1e300, which a double needs for its intervals. Use other units.";
        if (variance is not (> LeastVariance and < GreatestVariance))
            throw Failure.Argument(sample.Name, $"The variance of {sample.Name} {Fault}");
        return EquationFit.Of(new VarianceEquations(sample, white.Rows, variance));
    }

    public override string Name(int parameter) => "variance";

    public override ArgumentException Singular(RankDefect defect) => new($"{Sample.Name} is constant.", Sample.Name);

    public override double[] StatedMultiplier(ReadOnlySpan<double> multiplier, ReadOnlySpan<double> phi) =>
        [multiplier[0] / Math.Sqrt(Origin[0]), multiplier[1] / Origin[0]];

    protected override void Moments(ReadOnlySpan<HyperDual> phi, Span<HyperDual> moments) => moments[0] = 1 + phi[1];
}
