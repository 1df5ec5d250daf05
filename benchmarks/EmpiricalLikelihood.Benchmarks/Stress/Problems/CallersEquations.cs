#nullable enable

namespace EmpiricalLikelihood.Benchmarks.Stress;

/// <summary>Equations as a caller writes them, with no Jacobian: instruments and nonlinear least squares.</summary>
internal static class CallersEquations
{
    /// <summary>The relative step of a central difference, which balances rounding against curvature.</summary>
    private const double DifferenceStep = 1e-5;

    public static Likelihood Fit(Sample sample, EstimatingFunction equations, int count) =>
        Likelihood.ForEquations(sample.Rows, equations, sample.Start, count, weights: sample.Weights);

    public static Sample Instruments(Source source, int count)
    {
        double strength = source.IsHard ? source.OneOf(0.1, 0.3, 1) : source.Uniform(1, 2);
        Func<double> errors = source.Errors();
        double[][] rows = Arrays.Repeat<double[]>(source.Size(count + 1), () =>
        {
            double[] z = Arrays.Repeat(count, source.Gaussian);
            double error = errors(),
                x = strength * z.Sum() + 0.6 * error + 0.8 * source.Gaussian();
            return [1 + 0.5 * x + error, x, 1, .. z];
        });
        EstimatingFunction equations = (row, theta, values) =>
        {
            for (int j = 0; j < values.Length; j++)
                values[j] = (row[0] - theta[0] - theta[1] * row[1]) * row[2 + j];
        };
        var model = new Model(
            "g = (y - a - b x) z; a row is y, x, z",
            sample => Fit(sample, equations, count + 1),
            count == 1 ? Refit(equations) : null,
            [1, -1, 0, 1, .. new int[count - 1]],
            [1, 2]
        );
        double fit = MathNet.Numerics.Statistics.Correlation.Pearson(Arrays.Column(rows, 1), rows.Select(row => row[3..].Sum()));
        return new(model, rows, source.Frequencies(rows.Length), source.OneOf<double[]>([0, 0], [1, 0.5]))
        {
            IsClear = (rows.Length - 2) * fit * fit / (1 - fit * fit) >= Kind.ClearErrors * Kind.ClearErrors,
        };
    }

    public static Sample Curve(Source source)
    {
        bool decays = source.Chance(0.5);
        (double Value, double InB) Shape(double x, double b) =>
            decays ? (Math.Exp(-b * x), -x * Math.Exp(-b * x)) : (x / (b + x), -x / ((b + x) * (b + x)));
        EstimatingFunction equations = (row, theta, values) =>
        {
            var (shape, inB) = Shape(row[1], theta[1]);
            double residual = row[0] - theta[0] * shape;
            (values[0], values[1]) = (residual * shape, residual * theta[0] * inB);
        };
        double[] truth = [source.Uniform(2, 10), source.Uniform(0.3, decays ? 1 : 2)];
        double noise = truth[0] * (source.IsHard ? source.OneOf(0.05, 0.15) : source.OneOf(0.02, 0.05));
        double[][] rows = Array.ConvertAll(Arrays.Repeat(source.Size(2), () => source.Uniform(0.1, 5)), x =>
            new[] { truth[0] * Shape(x, truth[1]).Value + noise * source.Gaussian(), x }
        );
        var model = new Model(
            $"Least squares for y = {(decays ? "a exp(-b x)" : "a x/(b + x)")}; a row is y, x",
            sample => Fit(sample, equations, 2),
            Refit(equations),
            [1, -1],
            [1, decays ? 1 : -1]
        );
        return new(
            model with
            {
                HasOtherRoots = true,
            },
            rows,
            source.Frequencies(rows.Length),
            Array.ConvertAll(truth, value => value * source.Uniform(0.8, 1.25))
        );
    }

    private static Refit Refit(EstimatingFunction equations) => new RootRefit(equations, (row, theta, derivatives) =>
        {
            int p = theta.Length;
            Span<double> moved = stackalloc double[p],
                above = stackalloc double[p],
                below = stackalloc double[p];
            for (int k = 0; k < p; k++)
            {
                double step = DifferenceStep * (Math.Abs(theta[k]) + 0.1);
                theta.CopyTo(moved);
                moved[k] = theta[k] + step;
                equations(row, moved, above);
                moved[k] = theta[k] - step;
                equations(row, moved, below);
                for (int j = 0; j < p; j++)
                    derivatives[j * p + k] = (above[j] - below[j]) / (2 * step);
            }
        }).At;
}
