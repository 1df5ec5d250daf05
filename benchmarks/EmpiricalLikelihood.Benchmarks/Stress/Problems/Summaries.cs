#nullable enable

using static EmpiricalLikelihood.Benchmarks.Stress.Arrays;

namespace EmpiricalLikelihood.Benchmarks.Stress;

/// <summary>Samples whose estimates have a formula: means, proportions, quantiles, variances and correlations.</summary>
internal static class Summaries
{
    public static Sample Mean(Source source) => Means(source, source.Values(source.Size()));

    public static Sample Means(Source source, int count)
    {
        int n = source.Size(count);
        return Means(source, Repeat(count, () => source.Values(n)));
    }

    public static Sample Means(Source source, params double[][] columns)
    {
        int[] powers = Repeat(columns.Length, () => 1);
        var model = new Model("Mean", sample => Likelihood.ForMean(sample.Rows, sample.Weights), WeightedMean, powers, powers)
        {
            Equations = (row, theta, values) =>
            {
                for (int j = 0; j < values.Length; j++)
                    values[j] = row[j] - theta[j];
            },
        };
        return Of(source, model, columns);
    }

    /// <summary>Sessions and clicks, with a row a user.</summary>
    public static Sample Rate(Source source)
    {
        double[] sessions = Repeat(source.Size(2), () => 1 + source.Count(3 * source.Exponential()));
        return Means(source, sessions, Array.ConvertAll(sessions, count => source.Count(0.5 * count * source.Exponential())));
    }

    public static Sample Proportion(Source source)
    {
        int trials = (int)source.PowerOfTen(source.IsHard ? 0.7 : 1.4, source.OneOf(2, 2, 6)),
            successes = source.IsHard ? source.Integer(0, 4) : source.Integer(8, trials - 8);
        static Likelihood Fit(Sample sample) =>
            Likelihood.ForProportion((long)Dot(Column(sample.Rows, 0), sample.Frequencies), (long)sample.Frequencies.Sum());
        var model = new Model("Proportion", Fit, WeightedMean, [0], [0]) { Space = (0, 1), IsCounted = true };
        return new Sample(
            model,
            [
                [0],
                [1],
            ],
            [trials - successes, successes],
            [0]
        ).Take(successes == 0 ? [0] : [0, 1]);
    }

    public static Sample Quantile(Source source)
    {
        double p = source.Hazard(0.5) ? source.Uniform(0.01, 0.99) : source.OneOf(0.5, 0.5, 0.25, 0.75);
        WeightedFit Refit(double[][] rows, double[] weights, double[] start)
        {
            double[] x = Column(rows, 0),
                sorted = [.. x],
                masses = [.. weights];
            Array.Sort(sorted, masses);
            int k = 0;
            for (double below = masses[0]; below < p && k < x.Length - 1; below += masses[k])
                k++;

            // A step has no derivative, but weight that moves across the quantile moves it.
            double spread = sorted[3 * x.Length / 4] - sorted[x.Length / 4] + 1e-9;
            return new([sorted[k]], a => Array.ConvertAll(x, value => a[0] * spread * Math.Sign(value - sorted[k])));
        }
        var model = new Model(
            $"Quantile {p}",
            sample => Likelihood.ForQuantile(Column(sample.Rows, 0), p, sample.Weights),
            Refit,
            [1],
            [1]
        );
        return Of(source, model with { HasSteps = true }, source.Values(source.Size()));
    }

    public static Sample Variance(Source source)
    {
        static WeightedFit Refit(double[][] rows, double[] weights, double[] start) =>
            WeightedMean(Array.ConvertAll(Centred(Column(rows, 0), weights), x => new[] { x * x }), weights, start);
        var model = new Model(
            "Variance",
            sample => Likelihood.ForVariance(Column(sample.Rows, 0), sample.Weights),
            Refit,
            [1],
            [2]
        );
        return Of(source, model with { Space = (0, double.PositiveInfinity) }, source.Values(source.Size(2)));
    }

    public static Sample Correlation(Source source)
    {
        static WeightedFit? Refit(double[][] rows, double[] weights, double[] start)
        {
            double[] u = Standardised(Column(rows, 0), weights),
                v = Standardised(Column(rows, 1), weights);
            double rho = Dot(weights, Times(u, v));
            return double.IsNaN(rho)
                ? null
                : new([rho], a => [.. u.Zip(v, (s, t) => a[0] * (s * t - rho * (s * s + t * t) / 2))]);
        }
        static Likelihood Fit(Sample sample) =>
            Likelihood.ForCorrelation(Column(sample.Rows, 0), Column(sample.Rows, 1), sample.Weights);

        int n = source.Size(3);
        double slope = source.Hazard(0.25) ? source.PowerOfTen(1, 4) : source.Uniform(-1.5, 1.5);
        double[] x = source.Values(n);
        return Of(
            source,
            new("Correlation", Fit, Refit, [1, -1], [0]) { Space = (-1, 1) },
            x,
            [.. x.Zip(source.Values(n), (a, b) => slope * a + b)]
        );
    }

    private static Sample Of(Source source, Model model, params double[][] columns) =>
        new(model, Rows(columns), source.Frequencies(columns[0].Length), new double[model.ParameterPowers.Length]);

    private static WeightedFit WeightedMean(double[][] rows, double[] weights, double[] start) =>
        new([.. rows[0].Select((_, j) => Dot(Column(rows, j), weights))], a => Array.ConvertAll(rows, row => Dot(a, row)));

    private static double[] Standardised(double[] values, double[] weights)
    {
        double[] centred = Centred(values, weights);
        double deviation = Math.Sqrt(Dot(weights, Times(centred, centred)));
        return Array.ConvertAll(centred, x => x / deviation);
    }
}
