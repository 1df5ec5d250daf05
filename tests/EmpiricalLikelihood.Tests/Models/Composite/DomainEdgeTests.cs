using EmpiricalLikelihood.Tests.Data;

namespace EmpiricalLikelihood.Tests.Models;

/// <summary>A root of the variance ceases to exist at 0, which is just the value that a summary tests.</summary>
public class DomainEdgeTests
{
    public static TheoryData<int> Seeds => [0, 1, 2, 3];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void ARootIsZeroWhereItsSquareIs(int seed)
    {
        Likelihood moments = Moments(seed);
        double expected = moments.Profile(Variance).Statistic(0);

        moments.Profile(m => Math.Sqrt(Variance(m))).Statistic(0).ShouldBeNear(expected, 1e-3);
        moments.Profile(m => Math.Sqrt(Variance(m)) / m[0]).Statistic(0).ShouldBeNear(expected, 1e-3);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void AValueBeyondTheEdgeIsRefused(int seed) =>
        BadInputTests.Refused("function", "function is NaN at *where the answer needs it*", () =>
            Moments(seed).Profile(m => Math.Sqrt(Variance(m))).Statistic(-1)
        );

    private static double Variance(double[] moments) => moments[1] - moments[0] * moments[0];

    private static Likelihood Moments(int seed)
    {
        Random random = Draw.Source(seed);
        return Likelihood.ForMean([.. Draw.Vector(25, () => 10 + 2 * random.Gaussian()).Select(x => new[] { x, x * x })]);
    }
}
