using EmpiricalLikelihood.Data;
using EmpiricalLikelihood.Numerics;
using EmpiricalLikelihood.Solvers;

namespace EmpiricalLikelihood.Models;

/// <summary>
/// The means, covariance and variances of two standardised columns. φ is the change in their means, their correlation and
/// their standard deviations. A column of two values has no variance of its own: its mean fixes it.
/// </summary>
internal sealed class CorrelationEquations(
    Sample sample,
    WeightedRows[] columns,
    (int, int)[] products,
    double correlation,
    CorrelationEquations.Margin[] margins
) : MomentEquations(sample, columns, products, correlation, Vectors.Axis(2 + products.Length, 2))
{
    public static EquationFit Fit(Sample sample)
    {
        WeightedRows[] columns = [Standardize(sample, 0, "first").Rows, Standardize(sample, 1, "second").Rows];
        List<(int, int)> products = [(0, 1)];
        var margins = new Margin[2];
        for (int c = 0; c < 2; c++)
        {
            margins[c] = HasTwoValues(sample.Rows, c) ? new(c, SumOfValues(columns[c])) : new(2 + products.Count, 0);
            if (margins[c].Index != c)
                products.Add((c, c));
        }
        sample.RequireMoreRowsThan(2 + products.Count, "a correlation");

        var product = new double[sample.Rows.Stride];
        Kernels.Widest.Multiply(columns[0][0], columns[1][0], product);
        return new(
            new CorrelationEquations(sample, columns, [.. products], sample.Rows.Sum(product) / sample.Rows.Total, margins)
        );
    }

    public override string Name(int parameter) => "correlation";

    public override ArgumentException Singular(RankDefect defect) =>
        Failure.Degenerate(
            "The pairs of first and second all lie on one line, pair of lines or other conic, so their moments are linearly dependent.",
            "second"
        );

    protected override void Moments(ReadOnlySpan<double> phi, Span<double> moments)
    {
        moments[0] = (Origin[0] + phi[2]) * Deviation(phi, 0).Value * Deviation(phi, 1).Value;
        for (int c = 0; c < 2; c++)
        {
            if (margins[c].Index != c)
                moments[margins[c].Index - 2] = Deviation(phi, c).Value * Deviation(phi, c).Value;
        }
    }

    protected override void DifferentiateMoments(
        ReadOnlySpan<double> phi,
        ReadOnlySpan<double> multiplier,
        Span<double> jacobian,
        Span<double> curvature
    )
    {
        int p = Parameters;
        double rho = Origin[0] + phi[2],
            tilt = multiplier[0];
        jacobian[2] = Deviation(phi, 0).Value * Deviation(phi, 1).Value;
        for (int c = 0; c < 2; c++)
        {
            var (own, other) = (Deviation(phi, c), Deviation(phi, 1 - c));
            int s = margins[c].Index;
            jacobian[s] = rho * own.First * other.Value;
            curvature[s * p + s] = tilt * rho * own.Second * other.Value;
            curvature[s * p + margins[1 - c].Index] = tilt * rho * own.First * other.First;
            curvature[s * p + 2] = curvature[2 * p + s] = tilt * own.First * other.Value;
            if (s == c)
                continue;

            jacobian[(s - 2) * p + s] = 2 * own.Value;
            curvature[s * p + s] += 2 * multiplier[s - 2];
        }
    }

    private static bool HasTwoValues(WeightedRows rows, int column) =>
        !Enumerable.Range(0, rows.Count).Select(i => rows[i, column]).Distinct().Skip(2).Any();

    private static double SumOfValues(WeightedRows twoValued)
    {
        var (least, greatest) = Kernels.Widest.RangeWithZero(twoValued[0]);
        return least + greatest;
    }

    /// <summary>A column's standard deviation, with two derivatives in the parameter that it depends on.</summary>
    private (double Value, double First, double Second) Deviation(ReadOnlySpan<double> phi, int column)
    {
        var (index, sum) = margins[column];
        if (index != column)
            return (phi[index] > -1 ? 1 + phi[index] : double.NaN, 1, 0);

        // Two standardised values have product −1, so the variance (high − mean)(mean − low) is this.
        double value = Math.Sqrt(1 + phi[index] * (sum - phi[index])),
            slope = (sum / 2 - phi[index]) / value;
        return (value, slope, -(1 + slope * slope) / value);
    }

    /// <summary>The parameter that a column's deviation depends on and, if that is its mean, the sum of its two values.</summary>
    internal readonly record struct Margin(int Index, double Sum);
}
