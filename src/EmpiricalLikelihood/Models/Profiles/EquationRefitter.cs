namespace EmpiricalLikelihood.Models;

/// <summary>
/// Fits resamples of some equations: the same records with other frequencies, started from the estimate. A fit lives in this
/// object's memory, and is good until the next. One thread's workspace.
/// </summary>
internal sealed class EquationRefitter(FittedEquations source)
{
    /// <summary>
    /// A unit that the model fits exactly adds nothing to any statistic. It stays in every resample, at this negligible frequency,
    /// so that its own parameter is still determined.
    /// </summary>
    private const double ExactUnitFrequency = 1e-6;

    /// <summary>
    /// A resample's estimate is about 1/√n from the sample's in white units. A descent that ends farther than this may have run
    /// off, or passed a better minimum.
    /// </summary>
    private const double MaxDescent = 1;

    private readonly EquationFit fit = source.Fit;
    private readonly UnitSubset subset = new();
    private readonly WeightedRoot root = new();

    private int[] Exact => fit.HasDependentEquations ? fit.ExactUnits.Units : [];

    /// <summary>Null if the estimate does not exist for these frequencies. A category that they miss costs only its own parameter.</summary>
    public FittedEquations? Refit(double[] frequencies)
    {
        if (TryRefit(frequencies) is { } found)
            return found;
        if (Missed(frequencies) is not [_, ..] missed)
            return null;
        double[] restored = [.. frequencies];
        foreach (int unit in missed.Concat(Exact))
            restored[unit] = Math.Max(restored[unit], ExactUnitFrequency);
        return TryRefit(restored);
    }

    /// <summary>Refits the model of some contrasts, which may be undetermined. It gives null if that does not exist.</summary>
    public Func<double[], SampleModel?> Of(double[][] contrasts) =>
        frequencies =>
            Refit(frequencies) is { } resample && new ContrastAxes(resample.Fit, contrasts) is { FirstRedundant: null } axes
                ? EquationModel.Of(resample, contrasts, axes)
                : null;

    /// <summary>The caller's parameters alone, which need no covariance; null if they do not exist.</summary>
    public double[]? Estimate(double[] frequencies)
    {
        if (Missed(frequencies).Length > 0)
            return null;
        if (fit.Equations.Count == fit.Equations.Parameters && TrySolve(Choose(frequencies)) is var (centre, _))
            return fit.Equations.Theta(centre);
        return Refit(frequencies)?.Fit.Theta;
    }

    private FittedEquations? TryRefit(double[] frequencies)
    {
        WeightedRows units = Choose(frequencies);
        if (units.Count <= fit.Equations.Count)
            return null;
        if ((fit.Equations.Count == fit.Equations.Parameters ? TrySolve(units) : TryMinimize(units)) is var (centre, minimum))
        {
            EquationFit? near = EquationFit.Of(fit.Equations, units, centre, minimum).IfItExists;
            if (near is null || near.Rank >= fit.Rank || fit.Equations.IsAffine)
                return near is null ? null : source with { Sample = new(units, source.Sample.Name), Fit = near };
        }

        // Only the model's own fitter can tell an estimate that does not exist from one that is hard to reach, or that has lost rank.
        // Affine equations have no such doubt.
        Sample resample = source.Sample.Reweigh(frequencies);
        return source.Fitter(resample).IfItExists is { } far ? source with { Sample = resample, Fit = far } : null;
    }

    private int[] Missed(double[] frequencies) =>
        fit.Equations.Count > fit.Equations.Parameters ? [] : [.. ExactUnits.MissedBy(fit, frequencies).Except(Exact)];

    private WeightedRows Choose(double[] frequencies)
    {
        subset.Clear(frequencies.Length);
        for (int i = 0; i < frequencies.Length; i++)
            subset.AddIfPositive(i, frequencies[i]);
        foreach (int unit in Exact)
            subset.AddIfPositive(unit, frequencies[unit] > 0 ? 0 : ExactUnitFrequency);
        return subset.Gather(fit.Units);
    }

    private (double[] Centre, double Minimum)? TrySolve(WeightedRows units)
    {
        using var buffers = EquationBuffers.Rent(fit.Equations, units);
        if (!fit.Equations.MoveTo(fit.Centre, buffers))
            return null;
        Outcome outcome = root.Solve(fit.Equations, buffers, units.Weights.AsMemory(0, units.Stride));
        return outcome == Outcome.Solved ? (buffers.Phi.ToArray(), 0) : null;
    }

    /// <summary>Equations with extra ones among them are fitted in a φ that is white.</summary>
    private (double[] Centre, double Minimum)? TryMinimize(WeightedRows units)
    {
        double[] phi = [.. fit.Centre];
        Minimum minimum = StatisticMinimizer.Minimize(fit.Equations, phi, units: units);
        double squaredDistance = phi.Zip(fit.Centre, (to, from) => (to - from) * (to - from)).Sum();
        return minimum.IsSolved && squaredDistance <= MaxDescent * MaxDescent ? (phi, minimum.Value) : null;
    }
}
