namespace EmpiricalLikelihood.Models;

/// <summary>
/// The moments of white columns u and v, where the standardised ones are x = u and y = ρ̃ u + s v, with s² = 1 − ρ̃². They stay
/// well conditioned however near 1 the correlation is.
/// </summary>
/// <remarks>
/// φ is the two means, then k with ρ = ρ̃ + s² k, then log σₓ, then b with σᵧ/σₓ = 1 + s b. A column of two values has no spread
/// of its own: its mean fixes it, so its parameter and its square are left out.
/// </remarks>
internal sealed class CorrelationEquations : MomentEquations
{
    private readonly double estimate,
        s;

    /// <summary>The sum of a standardised column's two values, if it has only two.</summary>
    private readonly double? firstSum,
        secondSum;

    private CorrelationEquations(Sample sample, WeightedRows white, (int, int)[] products, double[] y, (double?, double?) sums)
        : base(sample, white, products, y[0], [0, 0, y[1] * y[1], .. new double[products.Length - 1]]) =>
        (estimate, s, (firstSum, secondSum)) = (y[0], y[1], sums);

    public static Result<EquationFit> Fit(Sample sample)
    {
        if (sample.Shortage(2, "a correlation") is { } shortage)
            return Result<EquationFit>.Undefined(shortage);
        if (Whitening.Of(sample.Rows, out RankDefect defect) is not { } white)
            return Result<EquationFit>.Undefined(() => Refusal(defect, sample));

        double[] y = [white.Coordinates.Displacement([1, 0])[1], white.Coordinates.Displacement([0, 1])[1]];
        Vectors.Normalize(y);
        double? firstSum = SumOfTwoValues(sample.Rows, 0, white.Rows, [1, 0]),
            secondSum = SumOfTwoValues(sample.Rows, 1, white.Rows, y);
        List<(int, int)> products = [(0, 1)];
        if (firstSum is null)
            products.Add((0, 0));
        if (secondSum is null)
            products.Add((1, 1));
        return EquationFit.Of(new CorrelationEquations(sample, white.Rows, [.. products], y, (firstSum, secondSum)));
    }

    public override string Name(int parameter) => "correlation";

    public override ArgumentException Singular(RankDefect defect) => Refusal(defect, Sample);

    /// <summary>Substitutes v = (y − ρ̃ x)/s. The square of a two-valued x is linear in x.</summary>
    public override double[] StatedMultiplier(ReadOnlySpan<double> multiplier, ReadOnlySpan<double> phi)
    {
        double uv = multiplier[2] / s,
            uu = firstSum is null ? multiplier[3] : 0,
            vv = secondSum is null ? multiplier[Count - 1] / (s * s) : 0;
        double y = multiplier[1] / s,
            xx = uu - estimate * (uv - estimate * vv),
            x = multiplier[0] - estimate * y + (firstSum is { } sum ? xx * (sum - 2 * phi[0]) : 0);
        List<double> stated = [x, y, uv - 2 * estimate * vv];
        if (firstSum is null)
            stated.Add(xx);
        if (secondSum is null)
            stated.Add(vv);
        return [.. stated];
    }

    protected override void Moments(ReadOnlySpan<HyperDual> phi, Span<HyperDual> moments)
    {
        HyperDual k = phi[2],
            rho = estimate + s * s * k;
        HyperDual variance = firstSum is { } x ? TwoValuedVariance(phi[0], x) : (2 * phi[3]).Exp();
        HyperDual b = secondSum is { } y
            ? ((TwoValuedVariance(estimate * phi[0] + s * phi[1], y) / variance).Sqrt() - 1) * (1 / s)
            : phi[phi.Length - 1];

        // These are v's slope on u, and (1 − ρ²)/s², written so that nothing cancels.
        HyperDual ratio = 1 + s * b,
            slope = s * k + rho * b,
            unexplained = 1 - k * (estimate + rho);
        moments[0] = ratio.Value > 0 && variance.Value > 0 ? variance * slope : double.NaN;
        if (firstSum is null)
            moments[1] = variance;
        if (secondSum is null)
            moments[moments.Length - 1] = variance * (slope * slope + ratio * ratio * unexplained);
    }

    /// <summary>Two standardised values have product −1, so the variance (high − mean)(mean − low) is this.</summary>
    private static HyperDual TwoValuedVariance(HyperDual mean, double sum) => 1 + mean * (sum - mean);

    private static double? SumOfTwoValues(WeightedRows rows, int column, WeightedRows white, double[] standardized)
    {
        if (Enumerable.Range(0, rows.Count).Select(i => rows[i, column]).Distinct().Skip(2).Any())
            return null;
        var values = new double[white.Stride];
        white.Combine(standardized, 0, values);
        var (least, greatest) = Kernels.Widest.RangeWithZero(values);
        return least + greatest;
    }

    private static ArgumentException Refusal(RankDefect defect, Sample sample)
    {
        const string OnOneLine =
            "The pairs of first and second all lie on one line, so their correlation has no error to draw an inference from.";
        string name = defect is { IsConstant: true, Column: 0 } ? "first" : "second";
        return new(sample.Qualify(defect.IsConstant ? $"{name} is constant." : OnOneLine), name);
    }
}
