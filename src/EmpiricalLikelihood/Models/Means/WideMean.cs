namespace EmpiricalLikelihood.Models;

/// <summary>
/// The least l + |Σ mᵢyᵢ|²/Σ|yᵢ|² over masses of mean 1, where y is a row less the tested mean. It needs only the rows' products. Immutable.
/// </summary>
internal sealed class WideMean
{
    /// <summary>A step that promises less than this share of the statistic is the last.</summary>
    private const double Tolerance = 1e-13;

    /// <summary>A column whose spread is this many times the median column's, or this share of it, is likely in other units.</summary>
    private const double NotableScale = 25;

    /// <summary>The products yᵢ·yⱼ, over their trace.</summary>
    private readonly double[][] products;

    /// <summary>The products' Frobenius norm, which no eigenvalue exceeds.</summary>
    private readonly double norm;

    /// <param name="y">It is scaled in place.</param>
    public WideMean(double[][] y)
    {
        double scale = Doubles.UnitScale(y.Max(row => Math.Abs(row[Vectors.IndexOfLargest(row)])));
        Array.ForEach(y, row => Vectors.Scale(row, scale, row));
        double trace = Math.Max(double.Epsilon, y.Sum(row => Vectors.Dot(row, row)));
        products = Array.ConvertAll(y, _ => new double[y.Length]);
        for (int i = 0; i < y.Length; i++)
        {
            for (int j = 0; j <= i; j++)
                products[j][i] = products[i][j] = Vectors.Dot(y[i], y[j]) / trace;
        }

        (norm, Remark) = (Math.Sqrt(products.Sum(row => Vectors.Dot(row, row))), RemarkOnScales(y));
    }

    public string? Remark { get; }

    /// <summary>The statistic of the rows times some signs, by Newton's method with the norm in place of the products.</summary>
    public double Statistic(double[] signs)
    {
        int n = signs.Length,
            maxSteps = 1000 + 100 * n;
        double[] masses = [.. signs.Select(Math.Abs)],
            signed = [.. signs],
            slopes = new double[n],
            compliances = new double[n];
        for (int step = 0; step < maxSteps; step++)
        {
            double penalty = 0,
                gain = 0,
                longest = 0;
            for (int i = 0; i < n; i++)
            {
                double pull = signs[i] * Vectors.Dot(products[i], signed);
                (penalty, slopes[i], compliances[i]) = (
                    penalty + masses[i] * pull,
                    pull - 1 / masses[i],
                    1 / (norm + 1 / (masses[i] * masses[i]))
                );
            }

            // The multiplier keeps the masses' sum.
            double multiplier = Vectors.Dot(slopes, compliances) / compliances.Sum();
            for (int i = 0; i < n; i++)
            {
                double move = (multiplier - slopes[i]) * compliances[i];
                (gain, longest, slopes[i]) = (
                    gain + move * move / compliances[i],
                    Math.Max(longest, Math.Abs(move / masses[i])),
                    move
                );
            }

            if (gain <= Tolerance * (Math.Abs(penalty) + Doubles.Epsilon))
                return Math.Max(0, penalty - 2 * masses.Sum(Math.Log) - gain);
            for (int i = 0; i < n; i++)
                signed[i] = signs[i] * (masses[i] += slopes[i] / (1 + longest));
        }

        throw Failure.NotConverged("The test of a wide mean", maxSteps);
    }

    private static string? RemarkOnScales(double[][] y)
    {
        double[] means = new double[y[0].Length],
            spreads = new double[means.Length];
        Array.ForEach(y, row => Vectors.AddScaled(row, 1.0 / y.Length, means));
        foreach (double[] row in y)
        {
            for (int j = 0; j < row.Length; j++)
                spreads[j] += Math.Abs(row[j] - means[j]);
        }

        double[] varying = [.. spreads.Where((_, j) => Array.Exists(y, row => row[j] != y[0][j])).DefaultIfEmpty()];
        double median = MathNet.Numerics.Statistics.ArrayStatistics.MedianInplace(varying);
        return varying.Max() > NotableScale * median || varying.Min() < median / NotableScale
            ? "The columns are on very different scales, and the widest decide the test. Put them in like units, but not by their own spread in these rows."
            : null;
    }
}
