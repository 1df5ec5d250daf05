#nullable enable

namespace EmpiricalLikelihood.Benchmarks.Stress;

/// <summary>A function of a few numbers, and which of them it divides by.</summary>
internal sealed record Function(string Name, Func<double[], double> At, params int[] Denominators)
{
    public static Function Ratio { get; } = new("b/a", v => v[1] / v[0], 0);

    public static Function Product { get; } = new("a b", v => v[0] * v[1]);

    public static Function Exp { get; } = new("exp(a)", v => Math.Exp(v[0]));

    public static Function Sharpe { get; } = new("a/sqrt(b - a a)", v => v[0] / Math.Sqrt(v[1] - v[0] * v[0]));

    public static Function OddsRatio { get; } = new("b (1 - a)/(a (1 - b))", v => v[1] * (1 - v[0]) / (v[0] * (1 - v[1])), 0);

    public static Function RatioOfRates { get; } = new("(d/c)/(b/a)", v => v[3] / v[2] / (v[1] / v[0]), 0, 1, 2);
}

/// <summary>Independent samples, and one quantity: a contrast of all their parameters, or a function of several contrasts.</summary>
internal sealed record Problem(Sample[] Samples, double[][] Contrasts, Function? Function = null)
{
    /// <summary>A test of several quantities, whose statistic depends neither on units nor on the order of the samples.</summary>
    public Func<Likelihood, HypothesisTest>? JointTest { get; init; }

    public Likelihood Fit() =>
        Samples is [var one] ? one.Fit() : Likelihood.ForIndependentSamples(Samples.Select(sample => sample.Fit()));

    /// <summary>The quantity's likelihood, asked for in the plainest way.</summary>
    public Likelihood Keep(Likelihood model) =>
        Function is not null ? model.Profile(At)
        : Contrasts[0].Where(value => value != 0).ToArray() is not [1] ? model.Profile(Contrasts)
        : model.Dimension > 1 ? model.Profile(Array.IndexOf(Contrasts[0], 1))
        : model;

    public double At(double[] theta) => Function?.At(Arguments(theta)) ?? Arrays.Dot(Contrasts[0], theta);

    /// <summary>By differences, since it only steers a search.</summary>
    public double[] Gradient(double[] theta)
    {
        if (Function is null)
            return Contrasts[0];
        double[] arguments = Arguments(theta),
            gradient = new double[theta.Length];
        double value = Function.At(arguments);
        for (int k = 0; k < arguments.Length; k++)
        {
            double[] moved = [.. arguments];
            moved[k] += 1e-7 * (moved[k] == 0 ? 1 : moved[k]);
            double slope = (Function.At(moved) - value) / (moved[k] - arguments[k]);
            for (int j = 0; j < theta.Length; j++)
                gradient[j] += slope * Contrasts[k][j];
        }
        return gradient;
    }

    public override string ToString() =>
        $"{string.Join("\n", Samples.AsEnumerable())}\nquantity: {Function?.Name ?? "a"}, of the contrasts {string.Join(", ", Contrasts.Select(Arrays.Text))}";

    private double[] Arguments(double[] theta) => Array.ConvertAll(Contrasts, contrast => Arrays.Dot(contrast, theta));
}
