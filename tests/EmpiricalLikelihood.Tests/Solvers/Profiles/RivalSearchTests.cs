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
}
