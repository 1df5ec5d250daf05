namespace EmpiricalLikelihood.Tests.Models;

/// <summary>A function loses only the parameters, and the directions, that it does not depend on.</summary>
public class ReductionTests
{
    private static readonly double[] Narrow = [10.9, 11, 11.1, 10.8, 11.2, 11, 10.9, 11.1];
    private static readonly double[] Wide = [13.5, 1.5, 32.5, 9.5, 1.5, 23.5, 16.5, 1.5, 10.5, 45.5, 19.5, 1.5, 28.5, 12.5, 7.5];

    [Fact]
    public void OneGradientNearTheEstimateIsNotOneLinearFunction()
    {
        Likelihood means = Likelihood.ForMean([.. Narrow.Zip(Wide, (a, b) => new[] { a, b + 40 })]);

        means.Profile(m => Math.Min(m[0], m[1])).Model.Should().BeOfType<EmpiricalLikelihood.Models.CompositeModel>();
    }

    [Fact]
    public void AMonotoneFunctionOfOneContrastIsThatContrast()
    {
        double[][] x = [.. Enumerable.Range(0, 40).Select(i => new[] { 2000.0 + i, i * i % 7 })];
        Likelihood fit = Likelihood.ForLinearRegression(
            x,
            x.Select((row, i) => 0.1 * (row[0] - 2000) + (37 * i * i + 11 * i) % 101 / 25.0)
        );
        foreach (double[] contrast in new double[][] { [0, 1, 0], [0, 1, -1], [1, 2020, 3] })
        {
            Likelihood function = fit.Profile(b => Math.Exp(contrast[0] * b[0] + contrast[1] * b[1] + contrast[2] * b[2]));

            function.Model.Should().BeAssignableTo<EmpiricalLikelihood.Models.SampleModel>();
            function
                .ConfidenceInterval()
                .Upper.Should()
                .BeApproximately(Math.Exp(fit.Profile([contrast]).ConfidenceInterval().Upper), 1e-5);
        }
    }
}
