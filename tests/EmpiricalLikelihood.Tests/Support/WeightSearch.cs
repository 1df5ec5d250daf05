namespace EmpiricalLikelihood.Tests.Support;

/// <summary>
/// An independent multi-start search of a least-squares region. The region is the weighted fits over the convex set of
/// weights with −2 Σ log(n w) ≤ c, so this climbs in the weights and every point that it visits is in the region.
/// </summary>
internal sealed class WeightSearch(double[][] x, double[] y, double critical)
{
    private readonly double[][] design = [.. x.Select(row => (double[])[1, .. row])];
    private readonly int n = y.Length,
        p = x[0].Length + 1;

    /// <summary>Seeded small regressions with skewed errors, correlated predictors and, in half of them, far-out rows.</summary>
    public static (double[][] X, double[] Y) Problem(int seed)
    {
        Random random = Draw.Source(seed);
        int p = 2 + random.Next(4),
            n = random.Next(p + 3, 41);
        double shared = random.Next(3) * 2;
        double[][] x =
        [
            .. Draw.Vector(n, random.Gaussian).Select(common => Draw.Vector(p - 1, () => shared * common + random.Gaussian())),
        ];
        for (int i = random.Next(2) * random.Next(1, 4) - 1; i >= 0; i--)
            x[i] = [.. x[i].Select(value => value * (3 + 10 * random.NextDouble()))];
        Func<double> error = seed % 2 == 0 ? random.Skewed : () => Math.Exp(random.Gaussian());
        return (x, [.. x.Select(row => row.Sum() + error())]);
    }

    /// <summary>
    /// The farthest value of a coefficient found on one side: from a start against each row, and from random ones.
    /// </summary>
    public double Farthest(int coefficient, int side, Random random, int randomStarts)
    {
        double best = double.NegativeInfinity;
        for (int start = 0; start < n + randomStarts; start++)
        {
            double[] pull = start < n ? new double[n] : Draw.Vector(n, () => Math.Pow(random.Gaussian(), 3));
            if (start < n)
                pull[start] = -1;
            best = Math.Max(best, Climb(Extreme(pull), coefficient, side));
        }
        return side * best;
    }

    private double Climb(double[] weights, int coefficient, int side)
    {
        var (value, slopes) = Fit(weights, coefficient, side);
        for (int iteration = 0; iteration < 60; iteration++)
        {
            double[] target = Extreme(slopes),
                trial = target;
            var next = Fit(trial, coefficient, side);
            for (double share = 0.5; next.Value <= value && share > 0.01; share /= 2)
                next = Fit(trial = weights.Toward(target, share), coefficient, side);
            if (next.Value <= value + 1e-9 * Math.Abs(value))
                return Math.Max(value, next.Value);
            (weights, value, slopes) = (trial, next.Value, next.Slopes);
        }
        return value;
    }

    /// <summary>The allowed weights with the largest weighted sum of these values: they go as 1/(a − value).</summary>
    private double[] Extreme(double[] values)
    {
        double top = values.Max(),
            range = top - values.Min(),
            logGap = 0,
            excess = 1;
        var weights = new double[n];
        for (int i = 0; i < 100 && Math.Abs(excess) > 1e-10; i++)
        {
            double gap = Math.Exp(logGap),
                sum = 0,
                product = 1,
                squares = 0;
            for (int k = 0; k < n; k++)
                sum += weights[k] = 1 / (gap + (top - values[k]) / range);
            for (int k = 0; k < n; k++)
                (product, squares) = (product * n * (weights[k] /= sum), squares + weights[k] * weights[k]);
            excess = -2 * Math.Log(product) - critical;
            logGap += Math.Clamp(excess / (2 * gap * sum * (n * squares - 1)), -1, 1);
        }
        return Math.Abs(excess) <= 1e-10 ? weights : throw new InvalidOperationException("The search left the region.");
    }

    /// <summary>One coefficient of the weighted fit, and its derivative in each weight, by Gauss–Jordan elimination.</summary>
    private (double Value, double[] Slopes) Fit(double[] weights, int coefficient, int side)
    {
        var system = new double[p, p + 2];
        system[coefficient, p + 1] = side;
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < p; j++)
            {
                for (int k = 0; k <= p; k++)
                    system[j, k] += weights[i] * design[i][j] * (k < p ? design[i][k] : y[i]);
            }
        }
        for (int j = 0; j < p; j++)
        {
            for (int k = p + 1; k >= j; k--)
                system[j, k] /= system[j, j];
            for (int i = 0; i < p; i++)
            {
                for (int k = p + 1; i != j && k >= j; k--)
                    system[i, k] -= system[i, j] * system[j, k];
            }
        }

        var slopes = new double[n];
        for (int i = 0; i < n; i++)
        {
            double residual = y[i],
                lever = 0;
            for (int j = 0; j < p; j++)
                (residual, lever) = (residual - design[i][j] * system[j, p], lever + design[i][j] * system[j, p + 1]);
            slopes[i] = residual * lever;
        }
        return (side * system[coefficient, p], slopes);
    }
}
