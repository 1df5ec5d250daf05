#nullable enable
using static EmpiricalLikelihood.Likelihood;

namespace EmpiricalLikelihood.Benchmarks.Released;

/// <summary>Moments of one sample, and functions of its means.</summary>
internal static class Moments
{
    public static void Variance(Draws draws, Questions ask)
    {
        double[] values = draws.Each(() => 10 + 3 * draws.Error());
        ask.Scalar(() => ForVariance(values), least: 0);
    }

    public static void Correlation(Draws draws, Questions ask)
    {
        double slope = draws.OneOf(0, 0.5, -1, 2);
        double[] x = draws.Each(draws.Error),
            y = [.. x.Select(value => slope * value + draws.Error())];
        ask.Scalar(() => ForCorrelation(x, y), least: -1, most: 1);
    }

    public static void Ratio(Draws draws, Questions ask)
    {
        double[][] users = Users(draws, rate: 1.5);
        ask.Scalar(() => ForMean(users).Profile(m => m[0] / m[1]));
    }

    /// <summary>The denominator is a standard error or two from 0, so the set is often in two pieces.</summary>
    public static void Fieller(Draws draws, Questions ask)
    {
        double below = draws.Uniform(0.5, 2.5) / Math.Sqrt(draws.Rows);
        double[][] rows = draws.Each(() => new[] { 1 + draws.Error(), below + draws.Error() });
        ask.Scalar(() => ForMean(rows).Profile(m => m[0] / m[1]));
    }

    public static void Variation(Draws draws, Questions ask)
    {
        double[][] rows = [.. draws.Each(() => 4 + draws.Error()).Select(x => new[] { x, x * x })];
        ask.Scalar(() => ForMean(rows).Profile(m => Math.Sqrt(m[1] - m[0] * m[0]) / m[0]), noEffect: null, least: 0);
    }

    public static void Product(Draws draws, Questions ask)
    {
        double first = draws.OneOf(0.2, 1, 3),
            second = draws.OneOf(0.5, 2);
        double[][] rows = draws.Each(() => new[] { first + draws.Error(), second + draws.Error() });
        ask.Scalar(() => ForMean(rows).Profile(m => m[0] * m[1]));
    }

    /// <summary>A row is one user's total and sessions.</summary>
    public static double[][] Users(Draws draws, double rate) =>
        [.. draws.Each(() => 1 + draws.Count(2)).Select(sessions => new[] { draws.Amount(rate * sessions), sessions })];
}
