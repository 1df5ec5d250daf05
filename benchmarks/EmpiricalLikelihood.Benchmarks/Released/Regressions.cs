#nullable enable
using static EmpiricalLikelihood.Likelihood;

namespace EmpiricalLikelihood.Benchmarks.Released;

/// <summary>Linear and generalized linear models.</summary>
internal static class Regressions
{
    public static void Linear(Draws draws, Questions ask) => Coefficient(draws, ask, Line(draws, 2 + draws.Below(5)));

    public static void Logistic(Draws draws, Questions ask) => Coefficient(draws, ask, Events(draws, Width(draws)));

    public static void Poisson(Draws draws, Questions ask) => Coefficient(draws, ask, Counts(draws, Width(draws)));

    public static void GammaLog(Draws draws, Questions ask) =>
        Coefficient(
            draws,
            ask,
            Draw(draws, Width(draws), GlmFamily.Gamma(GlmLink.Log()), eta => Math.Exp(eta) * draws.Waiting(2))
        );

    public static void GaussianLog(Draws draws, Questions ask) =>
        Coefficient(
            draws,
            ask,
            Draw(draws, Width(draws), GlmFamily.Gaussian(GlmLink.Log()), eta => Math.Exp(eta) + 0.3 * draws.Error())
        );

    /// <summary>Clusters of unequal sizes, whose rows share part of their error.</summary>
    public static void Clusters(Draws draws, Questions ask)
    {
        double[] effects = Draws.Repeat(Math.Clamp(draws.Rows / 5, 12, 50), draws.Gaussian);
        int[] labels = [.. Enumerable.Range(0, draws.Rows).Select(i => i < effects.Length ? i : draws.Below(effects.Length))];
        int row = 0;
        Model model = Draw(draws, 2 + draws.Below(2), null, eta => eta + 0.7 * effects[labels[row++]] + draws.Error());
        Coefficient(draws, ask, model with { Fit = () => model.Fit().ClusteredBy(labels) });
    }

    public static void Blocks(Draws draws, Questions ask)
    {
        double error = 0;
        Model model = Draw(draws, 2 + draws.Below(2), null, eta => eta + (error = 0.4 * error + draws.Error()));
        Coefficient(draws, ask, model with { Fit = () => model.Fit().InBlocks() });
    }

    public static void ExpOfCoefficient(Draws draws, Questions ask)
    {
        Model model = draws.Chance(0.6) ? Events(draws, Width(draws)) : Counts(draws, Width(draws));
        ask.Scalar(() => model.Fit().Profile(b => Math.Exp(b[1])), noEffect: draws.OneOf(0, 1), least: 0);
    }

    public static void RatioOfSlopes(Draws draws, Questions ask)
    {
        Model model = Line(draws, 3);
        ask.Scalar(() => model.Fit().Profile(b => b[2] / b[1]));
    }

    /// <summary>All the coefficients, all the slopes, or two of them.</summary>
    public static void Joint(Draws draws, Questions ask)
    {
        int width = draws.Rows < 50 ? 3 : 3 + draws.Below(3);
        Model model = draws.OneOf<Func<Draws, int, Model>>(Line, Line, Events, Counts)(draws, width);
        Range kept = draws.OneOf(.., 1.., 1..3);
        int[] indices = Enumerable.Range(0, width).ToArray()[kept];
        ask.Joint(() => indices.Length == width ? model.Fit() : model.Fit().Profile(indices), model.Truth[kept]);
    }

    public static void Factors(Draws draws, Questions ask)
    {
        Func<Likelihood> fit = WithFactor(draws);
        if (draws.Chance(0.5))
            ask.Table(fit, likelihood => likelihood.Summary(), rows: 4);
        else
            ask.Table(fit, likelihood => likelihood.Compare(Comparisons.AllPairs("g")), rows: 3);
    }

    public static void Terms(Draws draws, Questions ask) => ask.Terms(WithFactor(draws), terms: 2);

    public static Model Line(Draws draws, int width) => Draw(draws, width, null, eta => eta + draws.Error());

    private static Model Events(Draws draws, int width) =>
        Draw(draws, width, GlmFamily.Binomial(), eta => draws.Chance(1 / (1 + Math.Exp(-eta))) ? 1 : 0);

    private static Model Counts(Draws draws, int width) =>
        Draw(draws, width, GlmFamily.Poisson(), eta => draws.Count(Math.Exp(eta)));

    private static int Width(Draws draws) => 2 + draws.Below(draws.Rows < 50 ? 2 : 3);

    private static void Coefficient(Draws draws, Questions ask, Model model)
    {
        int index = draws.Below(model.Truth.Length);
        ask.Scalar(() => model.Fit().Profile(index));
    }

    /// <summary>The third predictor is a treatment, and the others are normal. No family means a linear model.</summary>
    private static Model Draw(Draws draws, int width, GlmFamily? family, Func<double, double> response)
    {
        double[] truth = [0.5, 0.6, .. Draws.Repeat(width - 2, () => draws.OneOf(0, 0.3, -0.5))];
        double[][] x = draws.Each(() =>
            Enumerable.Range(1, width - 1).Select(j => j == 3 ? draws.Below(2) : draws.Gaussian()).ToArray()
        );
        double[] y = [.. x.Select(row => response(truth[0] + row.Select((value, j) => value * truth[j + 1]).Sum()))];
        return new(() => family is null ? ForLinearRegression(x, y) : ForGeneralizedLinearModel(x, y, family), truth);
    }

    /// <summary>A factor of three levels beside a covariate, for amounts or counts.</summary>
    private static Func<Likelihood> WithFactor(Draws draws)
    {
        bool counts = draws.Chance(0.3);
        double step = draws.OneOf(0, 0.3, 0.6);
        double[] x = draws.Each(draws.Gaussian),
            y =

            [
                .. x.Select((value, i) => 0.7 + 0.4 * value + step * (i % 3))
                    .Select(eta => counts ? draws.Count(Math.Exp(eta)) : eta + draws.Error()),
            ];
        var data = Dataset.FromColumns(("y", y), ("x", x), ("g", x.Select((_, i) => $"level {i % 3}").ToArray()));
        return () =>
            counts ? ForGeneralizedLinearModel(data, "y ~ g + x", GlmFamily.Poisson()) : ForLinearRegression(data, "y ~ g + x");
    }

    public sealed record Model(Func<Likelihood> Fit, double[] Truth);
}
