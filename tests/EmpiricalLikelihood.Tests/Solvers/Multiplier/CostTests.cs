using EmpiricalLikelihood.Solvers;
using EmpiricalLikelihood.Tests.Methods;

namespace EmpiricalLikelihood.Tests.Solvers;

/// <summary>Speed is for the benchmarks. These hold what it rests on.</summary>
public class CostTests
{
    [Fact]
    public void AStatisticAllocatesNothing()
    {
        foreach (
            Likelihood likelihood in PropertyTests.Methods.Select(
                Likelihood.ForMean(Draw.Rows(50, 2, Draw.Source(1).Skewed)).With
            )
        )
        {
            foreach (double x in new[] { 1.1, 0.2, -5 })
                Allocation.Of(() => likelihood.Statistic(x, x)).Should().Be(0, $"{likelihood} at {x}");
        }
    }

    [Theory]
    [InlineData(30, 1, 4, 15)]
    [InlineData(100, 5, 5, 20)]
    [InlineData(10_000, 10, 2, 20)]
    public void AStatisticTakesFewPasses(int n, int d, int inside, int outside)
    {
        var likelihood = Likelihood.ForMean(Draw.Rows(n, d, Draw.Source(n).Skewed));
        double[] near = [.. likelihood.Estimate.Select(x => x + 1 / Math.Sqrt(n))];
        Passes(likelihood.With(LikelihoodMethod.Original()), near).Should().BeInRange(1, inside);
        Passes(likelihood, near).Should().BeInRange(1, inside);
        Passes(likelihood, likelihood.Estimate.Toward(near, 1e6)).Should().BeLessThanOrEqualTo(outside);
        Passes(likelihood, near.Select(_ => -1.0).ToArray()).Should().BeInRange(1, outside);
    }

    private static int Passes(Likelihood likelihood, double[] theta)
    {
        likelihood.Statistic(theta);
        using var solver = DualSolver.Rent();
        return solver.PassesSpent;
    }
}
