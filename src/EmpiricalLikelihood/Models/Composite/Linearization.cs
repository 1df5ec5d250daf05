namespace EmpiricalLikelihood.Models;

/// <summary>A composition's quantities to first order about the estimate: the delta method. Immutable.</summary>
/// <param name="Estimate">The quantities at θ̃. A single one may be infinite, as a ratio is to a proportion of zero.</param>
/// <param name="Anchor">θ̃ or, if that is beside a pole, or on a bound where the quantity is infinite or flat, a point nearby.</param>
/// <param name="Centre">The quantities at the anchor.</param>
/// <param name="Rows">For each quantity, its change for a standard error along each white axis of each sample.</param>
internal sealed record Linearization(double[] Estimate, double[] Anchor, double[] Centre, double[][] Rows)
{
    /// <summary>A first-order change below this share of the true one, over a standard error, is none.</summary>
    private const double FlatShare = 1e-7;

    /// <summary>In standard errors. Nearer a pole than this, a derivative says nothing of the region, and the statistic is below 1e-4.</summary>
    private const double PoleRoom = 0.01;

    private const string Flat = "the estimate, and is flat there or has no derivative",
        FlatAdvice =
            " Its statistic would have no chi-square limit. Use a function that changes with the parameters at first order.";

    public static Result<Linearization> Of(Composition composition)
    {
        double[] estimate = Values(composition, composition.Estimate);
        Result<Linearization> atEstimate = Of(composition, estimate, OffPole(composition, estimate));

        // On a bound, a ratio can be infinite, or so small that it is flat.
        return atEstimate.Outcome != Outcome.Solved && estimate is [not double.NaN]
            ? Of(composition, estimate, Inside(composition))
            : atEstimate;
    }

    private static Result<Linearization> Of(Composition composition, double[] estimate, double[] anchor)
    {
        int d = estimate.Length;
        double[] centre = Values(composition, anchor);
        var rows = new double[d][];
        for (int k = 0; k < d; k++)
        {
            Quantity quantity = composition.Quantities[k];
            if (!Doubles.IsFinite(centre[k]))
                return Result<Linearization>.Undefined(() => quantity.Undefined(composition.Estimate, "which is the estimate"));

            rows[k] = composition.Scale(composition.WhiteGradient(k, anchor), (sample, _) => sample.WhiteError);
            if (quantity.Coefficients is null && IsFlat(composition, k, anchor, centre[k], Vectors.Normalize([.. rows[k]])))
                return Result<Linearization>.Undefined(() => quantity.Undefined(composition.Estimate, Flat, FlatAdvice));
        }
        return new Linearization(estimate, anchor, centre, rows);
    }

    /// <summary>The rows without the samples that have no variance of their own.</summary>
    public double[][] CovarianceRoot(Composition composition) =>
        Weigh(composition, (sample, _) => sample.Variation is Variation.Smooth or Variation.Steps ? 1 : 0);

    /// <summary>The rows with each sample's part multiplied by a factor, which is given the sample and its index.</summary>
    public double[][] Weigh(Composition composition, Func<SampleModel, int, double> factor) =>
        Array.ConvertAll(Rows, row => composition.Scale(row, factor));

    private static double[] Values(Composition composition, double[] theta) =>
        [.. composition.Quantities.Select((_, k) => composition.Value(k, theta))];

    /// <summary>The estimate, moved away from a single quantity's pole if it is beside one, as it is with a centred denominator.</summary>
    private static double[] OffPole(Composition composition, double[] values)
    {
        foreach (Differentiator.Axis axis in values.Length == 1 && !composition.IsLinear ? composition.Differentiator.Axes : [])
        {
            double[] below = axis.From(composition.Estimate, -PoleRoom),
                above = axis.From(composition.Estimate, PoleRoom);
            var (before, after) = (composition.Probe(0, below) / values[0], composition.Probe(0, above) / values[0]);

            // Through a zero, the side with the estimate's sign would be the larger.
            if (Math.Min(before, after) < 0 && Math.Max(before, after) is > 0 and < 1)
                return before > 0 ? below : above;
        }
        return composition.Estimate;
    }

    /// <summary>The estimate, with each sample that sits on a bound moved a standard error off it.</summary>
    private static double[] Inside(Composition composition)
    {
        double[] theta = [.. composition.Estimate];
        for (int j = 0; j < composition.Samples.Length; j++)
        {
            SampleModel sample = composition.Samples[j];
            int side = sample.Variation == Variation.Upward ? 1 : -1;
            if (sample.Variation is Variation.Upward or Variation.Downward)
                sample.Point([side], sample.WhiteError / 2).CopyTo(composition.Part(j, theta));
        }
        return theta;
    }

    private static bool IsFlat(Composition composition, int quantity, double[] anchor, double value, double error)
    {
        var values = composition.Differentiator.Axes.Select(axis => composition.Probe(quantity, axis.From(anchor, 1)));
        double change = values.Select(other => Math.Abs(other - value)).Where(Doubles.IsFinite).DefaultIfEmpty().Max();
        return !(error > FlatShare * change);
    }
}
