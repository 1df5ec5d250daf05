namespace EmpiricalLikelihood.Tests.Models;

/// <summary>Adding a constant to a column makes the parameters nearly collinear, and changes no answer.</summary>
public class UncentredDataTests
{
    private static readonly Dictionary<string, Func<double[], double[], double, Likelihood>> Questions = new()
    {
        ["exp of a prediction"] = (x, y, shift) =>
            Likelihood.ForLinearRegression(x, y).Profile(b => Math.Exp(b[0] + b[1] * shift)),
        ["standard deviation from moments"] = (x, _, _) =>
            Likelihood.ForMean(WithSquares(x)).Profile(m => Math.Sqrt(m[1] - m[0] * m[0])),
        ["height of a parabola"] = (x, y, _) =>
            Likelihood.ForLinearRegression(WithSquares(x), y).Profile(b => b[0] - b[1] * b[1] / (4 * b[2])),
        ["sum over two samples"] = (x, y, shift) =>
            Likelihood
                .ForIndependentSamples(Likelihood.ForMean(x), Likelihood.ForMean(y))
                .Profile(m => m[0] + Math.Exp(m[1]) - shift),
    };

    [Theory]
    [InlineData("exp of a prediction", 300)]
    [InlineData("exp of a prediction", 2000)]
    [InlineData("standard deviation from moments", 2000)]
    [InlineData("standard deviation from moments", 1e4)]
    [InlineData("height of a parabola", 1e4)]
    [InlineData("sum over two samples", 1e7)]
    public void AShiftLeavesTheInterval(string question, double shift)
    {
        Random random = Draw.Source(3);
        double[] x = Draw.Vector(200, () => 2 * random.Gaussian()),
            y = Array.ConvertAll(x, value => 0.3 * value - 0.4 * value * value + random.Gaussian());
        Likelihood centred = Questions[question](x, y, 0),
            shifted = Questions[question](Array.ConvertAll(x, value => value + shift), y, shift);

        ConfidenceInterval expected = centred.ConfidenceInterval();
        shifted.ConfidenceInterval().ShouldBeNear(expected, 2e-7);
        shifted.Statistic(expected.Upper).ShouldBeNear(centred.Statistic(expected.Upper), 1e-6);
    }

    private static double[][] WithSquares(double[] x) => Array.ConvertAll(x, value => new[] { value, value * value });
}
