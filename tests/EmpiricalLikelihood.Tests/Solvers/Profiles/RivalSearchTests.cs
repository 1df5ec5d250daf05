using EmpiricalLikelihood.Benchmarks.Stress;
using EmpiricalLikelihood.Models;
using EmpiricalLikelihood.Solvers;
using static EmpiricalLikelihood.LikelihoodMethod;

namespace EmpiricalLikelihood.Tests.Solvers;

public class RivalSearchTests
{
    private static readonly Dictionary<string, IRivalSearch> Searches = new()
    {
        ["leave one out"] = LeaveOneOutStarts.Instance,
        ["random"] = RandomStarts.Instance,
        ["elemental"] = ElementalStarts.Instance,
    };

    [Theory]
    [InlineData("leave one out", 3086, 4, 1.171)]
    [InlineData("random", 48, 2, 2.2)]
    [InlineData("elemental", 117, 0, -0.61)]
    public void EachSearchFindsAMinimumThatTheOthersMiss(string search, int seed, int coefficient, double theta)
    {
        var (x, y) = Support.WeightSearch.Problem(seed);
        Likelihood profile = Likelihood.ForLinearRegression(x, y).With(Original()).Profile(coefficient);
        Evaluation found = profile.Evaluate(theta);

        // The weights prove the minimum: they give this coefficient, at this statistic.
        double[] weights = [.. found.Weights];
        MathNet
            .Numerics.Fit.MultiDimWeighted([.. x.Select(row => (double[])[1, .. row])], y, weights)[coefficient]
            .ShouldBeNear(theta, 1e-8);
        weights.Sum(weight => -2 * Math.Log(y.Length * weight)).ShouldBeNear(found.Statistic, 1e-8);
        profile
            .With(new SolverOptions { OmittedSearch = Searches[search] })
            .Statistic(theta)
            .Should()
            .BeGreaterThan(1.01 * found.Statistic);
    }

    /// <summary>Rivals behind an outlier, rivals that a level would draw out of their valley, and a flat place beyond the target.</summary>
    [Theory]
    [InlineData("linear-huge-y", 16551)]
    [InlineData("linear-huge-y", 26462)]
    [InlineData("linear-huge-y", 107415)]
    [InlineData("linear-leverage", 13599)]
    [InlineData("glm-rare-poisson-log", 276403)]
    [InlineData("glm-rare-binomial-logit", 11832)]
    [InlineData("correlation-ties", 0)]
    public void AnIntervalFindsTheMinimaThatItsTestsFind(string kind, int seed) =>
        StressRun.Many(1, seed, [Kind.All.Single(one => one.Name == kind)]).Single().Verdict.Finding.Should().Be(Finding.Passed);
}
