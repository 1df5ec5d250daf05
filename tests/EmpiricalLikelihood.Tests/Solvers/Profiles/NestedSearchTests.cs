using System.Globalization;
using System.Text.RegularExpressions;
using EmpiricalLikelihood.Models;
using EmpiricalLikelihood.Solvers;
using MathNet.Numerics;
using static EmpiricalLikelihood.LikelihoodMethod;

namespace EmpiricalLikelihood.Tests.Solvers;

public class NestedSearchTests
{
    [Fact]
    public void ACategoryWithOneRowLeavesTheOtherSlopesTheirJointAndAdjustedProfiles()
    {
        double[][] rows = Examples.Rows[..20];
        double[][] x = [.. rows.Select((r, i) => new[] { r[0], i == 19 ? 1 : 0, r[1] })];
        Likelihood whole = Likelihood.ForLinearRegression(x, Examples.Y(rows)),
            without = Likelihood.ForLinearRegression(rows[..19].Select(r => r[..2]), Examples.Y(rows[..19]));

        // The one row is fitted exactly, so its estimating values are zero, and only count in n.
        double[] theta = [without.Estimate[1] + 0.3, without.Estimate[2] - 0.2];
        whole
            .Profile(1, 3)
            .With(Original())
            .Statistic(theta)
            .ShouldBeNear(without.Profile(1, 2).With(Original()).Statistic(theta), 1e-9);
        whole.Profile(1, 3).Evaluate(theta).Weights[19].ShouldBeNear(1 / 20.0, 1e-9);
        double least = BruteForce.Minimum(a => BruteForce.Augmented([.. Values(a), new double[3]], _ => -1.5), -2, 5);
        whole.Profile(1, 3).With(Adjusted(1.5)).Statistic(theta).ShouldBeNear(least, 1e-8);
        Likelihood slope = whole.Profile(1).With(Adjusted());
        slope.Test(slope.ConfidenceInterval().Upper).PValue.ShouldBeNear(0.05, 1e-8);

        IEnumerable<double[]> Values(double a) =>
            rows[..19]
                .Select(r => new[] { 1, r[0], r[1] }.Select(z => z * (r[2] - a - theta[0] * r[0] - theta[1] * r[1])).ToArray());
    }

    [Fact]
    public void EquationsThatAreDependentOnlyAtTheEstimateAreRefused() =>
        Likelihood
            .ForVariance([0.0, 0, 0, 0, 0, 1, 1])
            .Invoking(variance => variance.With(Adjusted()).Statistic(0.15))
            .Should()
            .Throw<NotSupportedException>()
            .WithMessage("*dependent*LikelihoodMethod.Extended()*");

    [Fact]
    public void AStatisticBelowTheEstimatesIsAnErrorThatGivesAStart()
    {
        double[] u = [0.9, 1.2, 1, 0.8, 1.1, 1.3, 0.7, 1, 1.05, 0.95],
            v = [0.5, -1.4, 2.1, 1.6, -1.2, 0.9, 2.4, -0.2, 1.3, 0.8];
        Likelihood Fit(double start) =>
            Likelihood.ForEquations(u.Zip(v, (a, b) => new[] { a, b }), (r, t) => [r[0] - t[0] * t[0], r[1] - t[0]], [start]);

        // The fitter would not stop at the local minimum, so the estimate is put there by hand.
        Equations equations = ((EquationModel)Fit(1).Model).Fit.Equations;
        double[] phi = [(-1.07 - equations.Origin[0]) / equations.Gain[0]];
        Minimum local = StatisticMinimizer.Minimize(equations, phi);
        EquationFit fit = EquationFit.Of(equations, equations.Units, phi, local.Value).Value;
        Model model = EquationModel.Of(equations.Sample, _ => fit);
        model.Coordinates.Origin()[0].ShouldBeNear(-1.074, 1e-3);

        string message = Assert.Throws<NonConvergenceException>(() => model.Statistic([1], SolverOptions.Default)).Message;
        double start = double.Parse(Regex.Match(message, @"theta = \(?([-\d.]+)").Groups[1].Value, CultureInfo.InvariantCulture);
        Fit(start).Estimate[0].ShouldBeNear(0.9852418, 1e-7);
        Assert.Throws<NonConvergenceException>(() => model.Pieces([1], 3.84, SolverOptions.Default));
    }

    [Theory]
    [InlineData(60)]
    [InlineData(101)]
    public void ACapThatIsNotReachedChangesNothing(int cap)
    {
        Likelihood joint = Examples.Named("Linear regression").Profile(0, 1);
        double[] theta = joint.Estimate.Toward(joint.Edge(), 4);
        joint.With(new SolverOptions(maxIterations: cap)).Statistic(theta).Should().Be(joint.Statistic(theta));
    }

    [Fact]
    public void ANewModelsFirstStatisticAllocatesNothingOfTheDatasSize()
    {
        double[][] rows = [.. Enumerable.Repeat(Examples.Rows, 100).SelectMany(copy => copy)];
        var whole = Likelihood.ForLinearRegression(rows.Select(r => r[..2]), Examples.Y(rows));
        double[] theta = [whole.Estimate[1] + 0.01, whole.Estimate[2]];
        long bytes = Allocation.Of(() => whole.Profile(1, 2).With(Adjusted()).Statistic(theta));
        (bytes / 10).Should().BeLessThan(rows.Length * sizeof(double) / 4);
    }
}
