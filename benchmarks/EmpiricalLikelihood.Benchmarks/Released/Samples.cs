#nullable enable
using static EmpiricalLikelihood.Likelihood;

namespace EmpiricalLikelihood.Benchmarks.Released;

/// <summary>Independent samples, each of the problem's number of rows, and groups.</summary>
internal static class Samples
{
    public static void Difference(Draws draws, Questions ask)
    {
        var (first, second) = Arms(draws);
        bool direct = draws.Chance(0.5);
        ask.Scalar(() =>
            direct
                ? ForMeanDifference(first, second)
                : ForIndependentSamples(ForMean(first), ForMean(second)).Profile(m => m[1] - m[0])
        );
    }

    public static void Lift(Draws draws, Questions ask)
    {
        var (first, second) = Arms(draws);
        ask.Scalar(() => ForIndependentSamples(ForMean(first), ForMean(second)).Profile(m => m[1] / m[0] - 1), least: -1);
    }

    public static void LiftOfRatios(Draws draws, Questions ask)
    {
        double[][][] arms = [Moments.Users(draws, rate: 1.5), Moments.Users(draws, rate: 1.8)];
        ask.Scalar(
            () => ForIndependentSamples(arms.Select(arm => ForMean(arm).Profile(m => m[0] / m[1]))).Profile(r => r[1] / r[0] - 1),
            least: -1
        );
    }

    public static void RatioOfVariances(Draws draws, Questions ask)
    {
        var (first, second) = (draws.Each(draws.Error), draws.Each(() => 1.3 * draws.Error()));
        // Version 1.1.0 takes minutes to test 0 at 1,000 rows.
        double noEffect = draws.OneOf(draws.Rows < 1000 ? 0 : 1, 1);
        ask.Scalar(
            () => ForIndependentSamples(ForVariance(first), ForVariance(second)).Profile(v => v[1] / v[0]),
            noEffect,
            least: 0
        );
    }

    public static void DifferenceOfSlopes(Draws draws, Questions ask)
    {
        Regressions.Model[] lines = Draws.Repeat(2, () => Regressions.Line(draws, 2));
        ask.Scalar(() => ForIndependentSamples(lines.Select(line => line.Fit().Profile(1))).Profile(b => b[1] - b[0]));
    }

    public static void Proportions(Draws draws, Questions ask)
    {
        double risk = draws.OneOf(0.15, 0.3, 0.5);
        int[] events = [.. new[] { risk, 1.4 * risk }.Select(p => draws.Each(() => draws.Chance(p)).Count(happened => happened))];
        Func<double[], double> ratio = draws.Chance(0.5) ? p => p[1] / p[0] : p => p[1] / (1 - p[1]) / (p[0] / (1 - p[0]));
        ask.Scalar(
            () => ForIndependentSamples(events.Select(count => ForProportion(count, draws.Rows))).Profile(ratio),
            noEffect: 1,
            least: 0
        );
    }

    public static void Quantiles(Draws draws, Questions ask)
    {
        var (first, second) = (draws.Each(draws.Error), draws.Each(() => 0.3 + draws.Error()));
        double p = draws.OneOf(0.5, 0.75);
        ask.Scalar(() => ForIndependentSamples(ForQuantile(first, p), ForQuantile(second, p)).Profile(q => q[1] - q[0]));
    }

    /// <summary>Each group has half the problem's number of rows.</summary>
    public static void Groups(Draws draws, Questions ask)
    {
        int groups = draws.OneOf(3, 4, 8);
        double spread = draws.OneOf(0, 0.3, 1);
        double[] means = Draws.Repeat(groups, () => spread * draws.Gaussian());
        int[] labels = [.. Enumerable.Range(0, groups * draws.Rows / 2).Select(i => i % groups)];
        double[] values = [.. labels.Select(k => means[k] + (1 + 0.5 * (k % 2)) * draws.Error())];
        Comparisons comparisons = groups == 3 ? Comparisons.AllPairs() : Comparisons.AgainstFirst();
        ask.Test("equality", () => ForGroupMeans(values, labels), likelihood => likelihood.TestEquality());
        ask.Table(() => ForGroupMeans(values, labels), likelihood => likelihood.Compare(comparisons), rows: 2);
    }

    /// <summary>Amounts, of which many may be zero, as revenue is.</summary>
    private static (double[] First, double[] Second) Arms(Draws draws)
    {
        double zeros = draws.OneOf(0, 0, 0.5);
        double[] Arm(double mean) => draws.Each(() => draws.Chance(zeros) ? 0 : draws.Amount(mean));
        return (Arm(2), Arm(2.5));
    }
}
