namespace EmpiricalLikelihood.Benchmarks;

/// <summary>
/// The yardstick: damped Newton for the likelihood of a mean, as one would first write it, with scalar loops and no
/// allocation. It solves to the library's accuracy, but only well inside the hull.
/// </summary>
internal sealed class ScalarNewton(double[][] rows)
{
    private readonly int d = rows[0].Length;
    private readonly double[] mean = [.. rows[0].Select((_, j) => rows.Average(row => row[j]))];
    private readonly double[] multiplier = new double[rows[0].Length],
        step = new double[rows[0].Length];
    private readonly double[] gradient = new double[rows[0].Length],
        g = new double[rows[0].Length],
        point = new double[rows[0].Length];
    private readonly double[,] hessian = new double[rows[0].Length, rows[0].Length];

    public double Original(double[] theta)
    {
        Array.Clear(multiplier);
        return Solve(theta);
    }

    /// <summary>The first-order extended likelihood, by Newton's method along the ray with a warm start.</summary>
    public double Extended(double[] theta)
    {
        Array.Clear(multiplier);
        double t = 1,
            n = rows.Length;
        for (int iteration = 0; iteration < 100; iteration++)
        {
            for (int j = 0; j < d; j++)
                point[j] = mean[j] + t * (theta[j] - mean[j]);
            double value = Solve(point),
                slope = 0;
            for (int j = 0; j < d; j++)
                slope -= 2 * n * multiplier[j] * (theta[j] - mean[j]);
            double factor = 1 + value / (2 * n),
                change = (1 - t * factor) / (factor + t * slope / (2 * n));
            if (Math.Abs(change) < 1e-7)
                return value + slope * change;
            t += change;
        }
        throw new InvalidOperationException("The scalar root-finder did not converge.");
    }

    private double Solve(double[] theta)
    {
        Array.Copy(multiplier, step, d);
        for (int iteration = 0; iteration < 200; iteration++)
        {
            double logs = Pass(theta);
            if (double.IsNaN(logs))
            {
                for (int j = 0; j < d; j++)
                    multiplier[j] -= step[j] /= 2;
                continue;
            }

            double decrement = Eliminate();
            for (int j = 0; j < d; j++)
                multiplier[j] += step[j];
            if (decrement < 1e-8)
                return 2 * logs + decrement;
        }
        throw new InvalidOperationException("The scalar solver did not converge.");
    }

    private double Pass(double[] theta)
    {
        Array.Clear(gradient);
        Array.Clear(hessian);
        double logs = 0;
        foreach (double[] row in rows)
        {
            double y = 1;
            for (int j = 0; j < d; j++)
                y += multiplier[j] * (g[j] = row[j] - theta[j]);
            if (y <= 0)
                return double.NaN;
            logs += Math.Log(y);
            for (int j = 0; j < d; j++)
            {
                gradient[j] += g[j] /= y;
                for (int k = 0; k <= j; k++)
                    hessian[j, k] += g[j] * g[k];
            }
        }
        return logs;
    }

    /// <summary>Solves for the Newton step by symmetric elimination, and returns the squared decrement.</summary>
    private double Eliminate()
    {
        double decrement = 0;
        for (int k = 0; k < d; k++)
        {
            decrement += gradient[k] * gradient[k] / hessian[k, k];
            for (int j = k + 1; j < d; j++)
            {
                double factor = hessian[j, k] / hessian[k, k];
                gradient[j] -= factor * gradient[k];
                for (int m = k + 1; m <= j; m++)
                    hessian[j, m] -= factor * hessian[m, k];
            }
        }
        for (int k = d - 1; k >= 0; k--)
        {
            step[k] = gradient[k];
            for (int j = k + 1; j < d; j++)
                step[k] -= hessian[j, k] * step[j];
            step[k] /= hessian[k, k];
        }
        return decrement;
    }
}
