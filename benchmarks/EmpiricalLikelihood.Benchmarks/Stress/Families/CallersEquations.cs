#nullable enable

namespace EmpiricalLikelihood.Benchmarks.Stress;

/// <summary>Equations as a caller writes them: instruments, nonlinear least squares and ratios.</summary>
internal static class CallersEquations
{
    /// <summary>The relative step of a central difference, which balances rounding against curvature.</summary>
    private const double DifferenceStep = 1e-5;

    public static Kind[] Kinds =>
        [
            new("equations-instrument", 2, source => Instruments(source, 1)),
            new("equations-two-instruments", 1, source => Instruments(source, 2)),
            new("equations-decay", 0.7, source =>
                Curve(source, "a exp(-b x)", Decay, [source.Uniform(2, 10), source.Uniform(0.2, 1)])
            ),
            new("equations-michaelis-menten", 0.7, source =>
                Curve(source, "a x/(b + x)", Saturation, [source.Uniform(2, 10), source.Uniform(0.3, 3)])
            ),
            new("equations-ratio", 5, Ratio),
        ];

    /// <summary>A curve's height at x, and its derivatives in a and b.</summary>
    private delegate (double Value, double InA, double InB) Shape(double x, double a, double b);

    private static (double, double, double) Decay(double x, double a, double b)
    {
        double fall = Math.Exp(-b * x);
        return (a * fall, fall, -a * x * fall);
    }

    private static (double, double, double) Saturation(double x, double a, double b) =>
        (a * x / (b + x), x / (b + x), -a * x / ((b + x) * (b + x)));

    private static Problem Instruments(Source source, int count)
    {
        double strength = source.OneOf(0.1, 0.3, 1);
        double[][] rows = Source.Repeat<double[]>(source.Size(6 + count), () =>
        {
            double[] z = Source.Repeat(count, source.Gaussian);
            double error = source.Gaussian(),
                x = strength * z.Sum() + 0.6 * error + 0.8 * source.Gaussian();
            return [1 + 0.5 * x + error, x, 1, .. z];
        });
        return Of(
            source,
            "g = (y - a - b x) z; a row is y, x, z",
            rows,
            [1, 0.5],
            source.OneOf<double[]>([0, 0], [1, 0.5]),
            count + 1,
            (row, theta, values) =>
            {
                for (int j = 0; j < values.Length; j++)
                    values[j] = (row[0] - theta[0] - theta[1] * row[1]) * row[2 + j];
            }
        );
    }

    private static Problem Curve(Source source, string formula, Shape shape, double[] truth)
    {
        double noise = truth[0] * source.OneOf(0.02, 0.05, 0.15);
        double[][] rows = Array.ConvertAll(Source.Repeat(source.Size(6), () => source.Uniform(0.1, 5)), x =>
            new[] { shape(x, truth[0], truth[1]).Value + noise * source.Gaussian(), x }
        );
        double[] start = Array.ConvertAll(truth, value => value * source.Uniform(0.7, 1.4));
        Problem problem = Of(
            source,
            $"Least squares for y = {formula}; a row is y, x",
            rows,
            truth,
            start,
            2,
            (row, theta, values) =>
            {
                var (value, inA, inB) = shape(row[1], theta[0], theta[1]);
                (values[0], values[1]) = ((row[0] - value) * inA, (row[0] - value) * inB);
            }
        );
        return problem with { HasOtherRoots = true };
    }

    private static Problem Ratio(Source source)
    {
        double denominator = source.OneOf(0.2, 1, 3);
        bool whole = source.Chance(0.3);
        double Value(double mean) => whole ? Math.Round(mean + 2 * source.Gaussian()) : mean + source.Gaussian();
        double[][] rows = Source.Repeat<double[]>(source.Size(4), () => [Value(2 * denominator), Value(denominator)]);
        return Of(source, "g = y - theta x; a row is y, x", rows, [2], [1], 1, (row, theta, values) =>
            values[0] = row[0] - theta[0] * row[1]
        );
    }

    private static Problem Of(
        Source source,
        string model,
        double[][] rows,
        double[] truth,
        double[] start,
        int count,
        EstimatingFunction equations
    )
    {
        double[] frequencies = source.Frequencies(rows.Length),
            contrast = source.Contrast(truth.Length);
        var problem = new Problem($"{model}; start {Arrays.Text(start)}", rows, frequencies, () =>
            Likelihood.ForEquations(rows, equations, start, count, weights: frequencies)
        )
        {
            Contrast = contrast,
            Start = truth,
        };
        if (count > truth.Length)
        {
            Func<double[], string?> Check(Func<Likelihood, Likelihood> sum) =>
                estimate => LowerPoint(problem, equations, count, estimate, [truth, start], sum);
            return problem with { EstimateFault = Check(mean => mean), EstimateFaultOfSums = Check };
        }
        var refit = new RootRefit(rows, equations, Differences(equations), contrast);
        return problem with { Refit = refit.At, EstimateFault = estimate => refit.EstimateFault(frequencies, truth, estimate) };
    }

    /// <summary>With extra equations, the estimate has the least statistic. Here each is that of a mean of estimating values.</summary>
    private static string? LowerPoint(
        Problem problem,
        EstimatingFunction equations,
        int count,
        double[] estimate,
        double[][] rivals,
        Func<Likelihood, Likelihood> sum
    )
    {
        double Statistic(double[] theta)
        {
            double[][] values = Source.Repeat(problem.Rows.Length, () => new double[count]);
            for (int i = 0; i < values.Length; i++)
                equations(problem.Rows[i], theta, values[i]);
            return sum(Likelihood.ForMean(values, problem.Frequencies))
                .With(LikelihoodMethod.Original())
                .Statistic(new double[count]);
        }

        double least = Statistic(estimate);
        return rivals.FirstOrDefault(rival => Statistic(rival) < least - SetChecks.StatisticTolerance) is { } lower
            ? $"the statistic is {least}, but it is {Statistic(lower)} at {Arrays.Text(lower)}"
            : null;
    }

    private static EstimatingFunction Differences(EstimatingFunction equations) =>
        (row, theta, derivatives) =>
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
        };
}
