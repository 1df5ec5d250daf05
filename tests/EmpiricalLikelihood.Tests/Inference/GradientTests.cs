using static EmpiricalLikelihood.LikelihoodMethod;

namespace EmpiricalLikelihood.Tests.Inference;

public class GradientTests
{
    private static readonly LikelihoodMethod[] Methods =
    [
        Original(),
        Extended(),
        ExtendedSecondOrder(2),
        Bartlett(2),
        Adjusted(),
        AdjustedSecondOrder(2),
        Balanced(1.9),
        Penalized(0.5),
    ];

    public static TheoryData<string> Names => [.. Examples.All.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void ItAgreesWithEvaluateAndAllocatesNoMoreThanTheStatistic(string name)
    {
        foreach (Likelihood likelihood in WithEveryMethod(name))
        {
            double[] edge = likelihood.Edge(),
                gradient = new double[likelihood.Dimension];
            foreach (double[] theta in new[] { 0, 0.7, 2 }.Select(share => likelihood.Estimate.Toward(edge, share)))
            {
                Evaluation expected = likelihood.Evaluate(theta);
                likelihood.StatisticAndGradient(theta, gradient).ShouldBeNear(expected.Statistic, 1e-11, 1e-20, $"{likelihood}");
                gradient.Should().Equal(expected.Gradient, $"{likelihood}");
            }
            if (Allocation.Of(() => likelihood.Statistic(edge)) == 0)
                Allocation.Of(() => likelihood.StatisticAndGradient(edge, gradient)).Should().Be(0, $"{likelihood}");
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void TheGradientMatchesDifferences(string name)
    {
        foreach (Likelihood likelihood in WithEveryMethod(name))
        {
            double[] theta = likelihood.Estimate.Toward(likelihood.Edge(), 0.77),
                gradient = new double[theta.Length];
            likelihood.StatisticAndGradient(theta, gradient);
            gradient.ShouldBeNear(Differences(likelihood, theta), 1e-5);
        }
    }

    [Theory]
    [InlineData(3, 1)]
    [InlineData(1e-9, 1e-9)]
    [InlineData(50, -70)]
    public void NothingIsAllocatedInsideTheHullAtItsEdgeOrBeyond(double x, double y)
    {
        var extended = Likelihood.ForMean(
            new double[,]
            {
                { 0, 0 },
                { 4, 0 },
                { 4, 3 },
                { 0, 3 },
                { 1, 1 },
            }
        );
        double[] theta = [x, y],
            gradient = new double[2];
        foreach (Likelihood likelihood in Methods.Select(extended.With))
        {
            Allocation.Of(() => likelihood.StatisticAndGradient(theta, gradient)).Should().Be(0, $"{likelihood}");
            gradient
                .Should()
                .Equal(likelihood.Evaluate(theta).Gradient is { Count: > 0 } slopes ? slopes : [double.NaN, double.NaN]);
        }
    }

    [Fact]
    public void AnInfiniteStatisticHasNoGradient()
    {
        var mean = Likelihood.ForMean([1.0, 2, 4]);
        foreach (Likelihood likelihood in new[] { mean.With(Original()), mean.Within([0], [3]) })
        {
            double[] gradient = [0];
            likelihood.StatisticAndGradient([2.5], gradient);
            gradient[0].Should().BePositive();
            likelihood.StatisticAndGradient([5], gradient).Should().Be(double.PositiveInfinity);
            gradient.Should().Equal(double.NaN);
        }
    }

    [Fact]
    public void BadArgumentsAreNamed()
    {
        var mean = Likelihood.ForMean([1.0, 2, 4]);
        Assert.Throws<ArgumentException>("gradient", () => mean.StatisticAndGradient([2], new double[2]));
        Assert.Throws<ArgumentException>("theta", () => mean.StatisticAndGradient([double.NaN], new double[1]));
    }

    private static IEnumerable<Likelihood> WithEveryMethod(string name)
    {
        Likelihood model = Examples.Named(name);
        return Methods
            .Where(method => Record.Exception(() => model.With(method)) is not NotSupportedException)
            .Select(model.With);
    }

    private static double[] Differences(Likelihood likelihood, double[] theta)
    {
        const double Step = 1e-6;
        double At(int j, double shift) => likelihood.Statistic(theta.Select((x, k) => k == j ? x + shift : x));
        return [.. theta.Select((_, j) => (At(j, Step) - At(j, -Step)) / (2 * Step))];
    }
}
