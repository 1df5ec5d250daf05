using MathNet.Numerics.LinearAlgebra;

namespace EmpiricalLikelihood.Tests.Support;

/// <summary>Slow computations straight from the definitions, sharing no code with the library.</summary>
internal static class BruteForce
{
    /// <summary>
    /// The original statistic of some estimating values, by damped Newton steps; +∞ if the multiplier runs away.
    /// </summary>
    public static double Original(IEnumerable<double[]> values)
    {
        var g = Matrix<double>.Build.DenseOfRowArrays(values);
        var multiplier = Vector<double>.Build.Dense(g.ColumnCount);
        for (int iteration = 0; iteration < 300; iteration++)
        {
            Vector<double> y = g * multiplier + 1;
            if (y.Maximum() > 1e7)
                break;
            Matrix<double> scaled = g.MapIndexed((i, _, value) => value / y[i]);
            Vector<double> gradient = scaled.ColumnSums(),
                step = scaled.TransposeThisAndMultiply(scaled).Solve(gradient);
            double decrement = gradient * step;
            if (decrement < 1e-18)
                return 2 * y.PointwiseLog().Sum();
            if (!double.IsFinite(decrement))
                break;
            multiplier += step / (1 + Math.Sqrt(decrement));
        }
        return double.PositiveInfinity;
    }

    /// <summary>
    /// The original statistic after adding multiples of the mean value; each depends on its Mahalanobis length.
    /// </summary>
    public static double Augmented(IEnumerable<double[]> values, params Func<double, double>[] multiples)
    {
        var g = Matrix<double>.Build.DenseOfRowArrays(values);
        Vector<double> mean = g.ColumnSums() / g.RowCount;
        Matrix<double> centred = g.MapIndexed((_, j, value) => value - mean[j]);
        double length = Math.Sqrt(mean * (centred.TransposeThisAndMultiply(centred) / (g.RowCount - 1)).Solve(mean));
        return Original([.. g.ToRowArrays(), .. multiples.Select(multiple => (multiple(length) * mean).ToArray())]);
    }

    /// <summary>The least value on an interval: a grid, then ever finer steps about its best point.</summary>
    public static double Minimum(Func<double, double> function, double low, double high, int grid = 40)
    {
        double step = (high - low) / grid,
            best = Enumerable.Range(0, grid + 1).Select(i => low + i * step).MinBy(function);
        double least = function(best);
        for (; step > 1e-8 * (high - low); step /= 2)
        {
            foreach (double x in new[] { best - step / 2, best + step / 2 })
            {
                if (function(x) is var value && value < least)
                    (best, least) = (x, value);
            }
        }
        return least;
    }
}
