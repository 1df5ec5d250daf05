using EmpiricalLikelihood.Benchmarks.Stress;
using EmpiricalLikelihood.Models;
using EmpiricalLikelihood.Solvers;
using static EmpiricalLikelihood.LikelihoodMethod;

namespace EmpiricalLikelihood.Tests.Solvers;

public class RivalSearchTests
{
    private static readonly Dictionary<string, IRivalSearch> Searches = new()
    {
        ["leave one out"] = LeaveOutStarts.One,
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

    /// <summary>A logistic regression's one event lies beside two rows without one, and both must lose their weight.</summary>
    [Fact]
    public void LeavingOutTwoFindsAMinimumThatTheOthersMiss()
    {
        var source = new Source(432598);
        Kind kind = Kind.Pick([.. Kind.All.Where(one => one.Name == "glm-rare-binomial-logit")], source.Uniform());
        Problem problem = kind.Draw(source);
        Likelihood fit = problem.Fit().With(Original());
        Evaluation found = fit.Profile(0).Evaluate(-8.5);

        problem.Refit([.. found.Weights], [.. fit.Estimate]).Value.ShouldBeNear(-8.5, 1e-6);
        fit.With(new SolverOptions { OmittedSearch = LeaveOutStarts.Two })
            .Profile(0)
            .Statistic(-8.5)
            .Should()
            .BeGreaterThan(1.1 * found.Statistic);
    }

    /// <summary>Rivals behind an outlier, rivals that a level would draw out of their valley, and a flat place beyond the target.</summary>
    [Theory]
    [InlineData("linear-huge-y", 16551)]
    [InlineData("linear-huge-y", 26462)]
    [InlineData("linear-huge-y", 107415)]
    [InlineData("linear-leverage", 13599)]
    [InlineData("linear-leverage", 187477)]
    [InlineData("glm-rare-binomial-logit", 432598)]
    [InlineData("glm-rare-poisson-log", 276403)]
    [InlineData("glm-rare-binomial-logit", 11832)]
    [InlineData("correlation-ties", 0)]
    public void AnIntervalFindsTheMinimaThatItsTestsFind(string kind, int seed) =>
        StressRun.Many(1, seed, [Kind.All.Single(one => one.Name == kind)]).Single().Verdict.Finding.Should().Be(Finding.Passed);
}
