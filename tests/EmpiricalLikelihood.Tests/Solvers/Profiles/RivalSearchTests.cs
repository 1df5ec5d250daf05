using EmpiricalLikelihood.Benchmarks.Stress;
using EmpiricalLikelihood.Models;
using EmpiricalLikelihood.Solvers;
using static EmpiricalLikelihood.LikelihoodMethod;

namespace EmpiricalLikelihood.Tests.Solvers;

public class RivalSearchTests
{
    private static readonly Dictionary<string, IRivalSearch> Searches = new()
    {
        ["leave one out"] = UnitStarts.LeaveOneOut,
        ["random"] = RandomStarts.Instance,
        ["elemental"] = ElementalStarts.Instance,
    };

    [Theory]
    [InlineData("leave one out", 52310, 2, 0.98)]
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

    /// <summary>Two rows of high leverage mask each other, and both must lose their weight.</summary>
    [Fact]
    public void LeavingOutTwoFindsAMinimumThatTheOthersMiss()
    {
        Likelihood slope = Drawn.Problem("linear-leverage", 187477).Fit().Profile(1);
        double end = slope.ConfidenceInterval(0.9).Upper;

        slope.Test(end).PValue.ShouldBeNear(0.1, 1e-8);
        slope.With(new SolverOptions { OmittedSearch = UnitStarts.LeaveTwoOut }).Test(end).PValue.Should().BeLessThan(0.05);
    }

    /// <summary>The other rows cancel one huge response's pull on a slope more cheaply than it can give up its weight.</summary>
    [Fact]
    public void HoldingAUnitFindsAnEndThatTheOthersMiss()
    {
        Problem problem = Drawn.Problem("linear-huge-y", 21851);
        Likelihood fit = problem.Fit().With(Original());
        double end = fit.Profile(1).ConfidenceInterval().Upper;

        (problem.Refit([.. fit.Profile(1).Evaluate(end).Weights], [.. fit.Estimate]).Value / end).ShouldBeNear(1, 1e-6);
        fit.With(new SolverOptions { OmittedSearch = UnitStarts.HoldOne })
            .Profile(1)
            .ConfidenceInterval()
            .Upper.Should()
            .BeLessThan(end - 0.1 * Math.Abs(end));
    }

    /// <summary>Rivals behind an outlier, rivals that a level would draw out of their valley, and a flat place beyond the target.</summary>
    [Theory]
    [InlineData("linear-huge-y", 16551)]
    [InlineData("linear-huge-y", 21851)]
    [InlineData("linear-huge-y", 26462)]
    [InlineData("linear-huge-y", 107415)]
    [InlineData("linear-leverage", 13599)]
    [InlineData("linear-leverage", 187477)]
    [InlineData("glm-rare-binomial-logit", 432598)]
    [InlineData("glm-rare-poisson-log", 276403)]
    [InlineData("glm-rare-binomial-logit", 11832)]
    [InlineData("correlation-ties", 0)]
    public void AnIntervalFindsTheMinimaThatItsTestsFind(string kind, int seed) =>
        Drawn.Finding(kind, seed).Should().Be(Finding.Passed);
}
