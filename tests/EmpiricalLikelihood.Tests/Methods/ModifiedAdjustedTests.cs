namespace EmpiricalLikelihood.Tests.Methods;

public class ModifiedAdjustedTests
{
    private static readonly LikelihoodMethod Modified = LikelihoodMethod.ModifiedAdjusted();

    [Theory]
    [InlineData(2, 2.028733686)]
    [InlineData(6, 14.32013602)]
    [InlineData(30, 165.3425101)]
    public void AMeanHasItsIndependentValues(double theta, double statistic)
    {
        Likelihood mean = Likelihood.ForMean([1.0, 2, 3, 4, 5]).With(Modified);
        mean.Statistic(theta).ShouldBeNear(statistic, 1e-9);
        mean.ConfidenceInterval().ShouldBeNear(1.672630404, 4.327369596, 1e-9);
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(4)]
    [InlineData(60)]
    public void AMeanAgreesWithItsEquationsNearAndFar(double shift)
    {
        double[][] rows = Examples.X(Examples.Rows);
        Likelihood mean = Likelihood.ForMean(rows).With(Modified),
            equations = Likelihood.ForEquations(rows, (x, theta) => [x[0] - theta[0], x[1] - theta[1]], [0.0, 0]).With(Modified);
        double[] point = [mean.Estimate[0] + shift, mean.Estimate[1] - shift / 2];
        equations.Statistic(point).ShouldBeNear(mean.Statistic(point), 1e-9);
        equations.Evaluate(point).Gradient.ShouldBeNear(mean.Evaluate(point).Gradient, 1e-4);
    }
}
