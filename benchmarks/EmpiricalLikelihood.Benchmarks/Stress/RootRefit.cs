#nullable enable

namespace EmpiricalLikelihood.Benchmarks.Stress;

/// <summary>Refits as many equations as parameters by Newton's method, and checks an estimate against them.</summary>
internal sealed class RootRefit(double[][] rows, EstimatingFunction equations, EstimatingFunction jacobian, double[] contrast)
{
    private const int MaxSteps = 12;

    /// <summary>At a root, an equation's sum is at most this share of the sum of its terms' sizes.</summary>
    private const double RootTolerance = 1e-7;

    /// <summary>A last step is this small beside the parameter and its noise.</summary>
    private const double StepTolerance = 1e-10;

    private const double Rounding = 1e-13;

    private readonly int p = contrast.Length;

    public WeightedFit? At(double[] weights, double[] start)
    {
        double[] theta = [.. start],
            values = new double[rows.Length * p];
        double[]? firstSizes = null;
        for (int iteration = 0; iteration < MaxSteps; iteration++)
        {
            var (sums, sizes) = Sums(weights, theta, values);
            firstSizes ??= sizes;
            double[] derivative = Derivative(weights, theta);
            double[][] inverse = Arrays.Inverse(derivative, p);

            // Where the derivative is nearly singular, any step is small beside the noise: the sums must vanish too.
            // Terms that have grown until the first ones are within the tolerance would make any sum seem to vanish.
            bool converged = Enumerable
                .Range(0, p)
                .All(j =>
                {
                    double rounding = Rounding * Arrays.Times(derivative[(j * p)..], theta).Sum(Math.Abs);
                    return Math.Abs(sums[j]) <= RootTolerance * sizes[j] + rounding
                        && RootTolerance * sizes[j] <= firstSizes[j] + rounding;
                });
            for (int j = 0; j < p; j++)
            {
                double step = Arrays.Dot(inverse[j], sums),
                    noise = Arrays.Dot(Array.ConvertAll(inverse[j], Math.Abs), sizes);
                if (!double.IsFinite(step))
                    return null;
                converged &= Math.Abs(step) <= StepTolerance * (Math.Abs(theta[j]) + noise);
                theta[j] -= step;
            }
            if (converged)
                return new(Arrays.Dot(contrast, theta), Influence(inverse, values), theta);
        }
        return null;
    }

    /// <summary>
    /// An estimate that runs off makes the terms huge or tiny. So their sum must be small beside their size at the true value,
    /// and, unless Newton's method confirms the root, beside their own size too.
    /// </summary>
    public string? EstimateFault(double[] frequencies, double[] truth, double[] estimate)
    {
        var values = new double[rows.Length * p];
        var (sums, ownSizes) = Sums(frequencies, estimate, values);
        double[] sizes = Sums(frequencies, truth, values).Sizes;
        if (At(frequencies, estimate) is null)
            sizes = [.. sizes.Zip(ownSizes, Math.Min)];

        // NaN means that the estimate is outside the domain in which these equations are written.
        return Enumerable.Range(0, p).Any(j => Math.Abs(sums[j]) > RootTolerance * sizes[j])
            ? $"the equations sum to {Arrays.Text(sums)}, with terms of sizes {Arrays.Text(sizes)}"
            : null;
    }

    private (double[] Sums, double[] Sizes) Sums(double[] weights, double[] theta, double[] values)
    {
        var (sums, sizes) = (new double[p], new double[p]);
        for (int i = 0; i < rows.Length; i++)
        {
            if (weights[i] == 0)
                continue;
            equations(rows[i], theta, values.AsSpan(i * p, p));
            for (int j = 0; j < p; j++)
            {
                sums[j] += weights[i] * values[i * p + j];
                sizes[j] += weights[i] * Math.Abs(values[i * p + j]);
            }
        }
        return (sums, sizes);
    }

    private double[] Derivative(double[] weights, double[] theta)
    {
        var (sum, term) = (new double[p * p], new double[p * p]);
        for (int i = 0; i < rows.Length; i++)
        {
            if (weights[i] == 0)
                continue;
            jacobian(rows[i], theta, term);
            for (int k = 0; k < term.Length; k++)
                sum[k] += weights[i] * term[k];
        }
        return sum;
    }

    private double[] Influence(double[][] inverse, double[] values)
    {
        double[] direction = Array.ConvertAll(Arrays.Rows(inverse), column => -Arrays.Dot(contrast, column));
        return [.. Enumerable.Range(0, rows.Length).Select(i => Arrays.Dot(direction, values.AsSpan(i * p, p)))];
    }
}
