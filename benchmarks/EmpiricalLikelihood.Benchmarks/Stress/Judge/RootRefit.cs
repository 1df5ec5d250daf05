#nullable enable

namespace EmpiricalLikelihood.Benchmarks.Stress;

/// <summary>Refits as many equations as parameters by Newton's method.</summary>
internal sealed class RootRefit(EstimatingFunction equations, EstimatingFunction jacobian)
{
    private const int MaxSteps = 12;

    /// <summary>At a root, an equation's sum is at most this share of the sum of its terms' sizes.</summary>
    private const double RootTolerance = 1e-7;

    /// <summary>A last step is this small beside the parameter and its noise.</summary>
    private const double StepTolerance = 1e-10;

    private const double Rounding = 1e-13;

    public WeightedFit? At(double[][] rows, double[] weights, double[] start)
    {
        int p = start.Length;
        double[] theta = [.. start],
            values = new double[rows.Length * p];
        double[]? firstSizes = null;
        for (int iteration = 0; iteration < MaxSteps; iteration++)
        {
            var (sums, sizes, derivative) = Sums(rows, weights, theta, values);
            firstSizes ??= sizes;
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
                return new(theta, contrast => Influence(inverse, values, contrast));
        }
        return null;
    }

    private (double[] Sums, double[] Sizes, double[] Derivative) Sums(
        double[][] rows,
        double[] weights,
        double[] theta,
        double[] values
    )
    {
        int p = theta.Length;
        var (sums, sizes, derivative, term) = (new double[p], new double[p], new double[p * p], new double[p * p]);
        for (int i = 0; i < rows.Length; i++)
        {
            equations(rows[i], theta, values.AsSpan(i * p, p));
            jacobian(rows[i], theta, term);
            for (int j = 0; j < p; j++)
            {
                sums[j] += weights[i] * values[i * p + j];
                sizes[j] += weights[i] * Math.Abs(values[i * p + j]);
            }
            for (int k = 0; k < term.Length; k++)
                derivative[k] += weights[i] * term[k];
        }
        return (sums, sizes, derivative);
    }

    private static double[] Influence(double[][] inverse, double[] values, double[] contrast)
    {
        int p = contrast.Length;
        double[] direction = Array.ConvertAll(Arrays.Rows(inverse), column => -Arrays.Dot(contrast, column));
        return [.. Enumerable.Range(0, values.Length / p).Select(i => Arrays.Dot(direction, values.AsSpan(i * p, p)))];
    }
}
