using System.Globalization;
using System.Text.RegularExpressions;
using EmpiricalLikelihood.Models;
using EmpiricalLikelihood.Solvers;
using MathNet.Numerics;
using static EmpiricalLikelihood.LikelihoodMethod;

namespace EmpiricalLikelihood.Tests.Solvers;

public class NuisanceTests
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
    public void TheAdjustedVarianceOfTwoValuesIsThatOfTheNearerProportion()
    {
        double[] values = [0, 0, 0, 0, 0, 1, 1];
        double share = (1 - Math.Sqrt(1 - 4 * 0.15)) / 2;
        Likelihood
            .ForVariance(values)
            .With(Adjusted())
            .Statistic(0.15)
            .ShouldBeNear(Likelihood.ForMean(values).With(Adjusted()).Statistic(share), 1e-6);
    }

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
        SampleModel model = EquationModel.Of(equations.Sample, _ => fit);
        model.Coordinates.Origin()[0].ShouldBeNear(-1.074, 1e-3);

        string message = Assert.Throws<NonConvergenceException>(() => model.Statistic([1], SolverOptions.Default)).Message;
        double start = double.Parse(Regex.Match(message, @"theta = \(?([-\d.]+)").Groups[1].Value, CultureInfo.InvariantCulture);
        Fit(start).Estimate[0].ShouldBeNear(0.9852418, 1e-7);
        Assert.Throws<NonConvergenceException>(() => model.Pieces([1], 3.84, SolverOptions.Default));
    }

    [Fact]
    public void AMinimumBeyondANuisanceParametersInfinityIsFoundOrInDoubt()
    {
        double[] y = [-2, 0.6, 3.3, 0.2, 7.4, -0.9, -1.9, 1.8, 6.3],
            x = [-0.9, -0.4, 1.4, 0.8, 3.8, -0.4, -1.2, 0.8, 3.3],
            z = [0.4, -1.1, -0.4, 0.6, 0.5, -0.2, 1, 2.2, 0.4],
            w = [0.3, 0.4, 0.5, 0.6, -0.9, -0.1, 0.8, 0.1, -1.3];
        Likelihood likelihood = Instruments(y, x, z, w, start: [1, 1, 0]);

        // There is a local minimum of 9.85, where the least is 8.51.
        likelihood.Profile(1, 2).Test(-3, 0).ShouldBeNearOrInDoubt(LeastOverSlope(likelihood, -3, 0), 1e-7);
    }

    [Fact]
    public void AnInterceptHasASecondPieceWhereTheSlopePassesThroughInfinity()
    {
        double[] y = [1.2, 4.3, 2.7, 3.1, 3.4, 1.4, 5.3, 5.7, 0.3],
            x = [0.5, 1.9, 1.8, 1.5, 1.7, 0.5, 2.5, 3, 0.3],
            z = [1.1, -0.4, 1.8, 1.4, -0.9, -0.9, -1.5, 0.1, 0.1],
            w = [0.2, 0.5, 0.7, 0.3, 1.2, 0.8, -0.7, -0.4, 1];
        ShouldHaveASecondPiece(Instruments(y, x, z, w, start: [1, 1]));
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

    /// <summary>The parameters are the slope of x, an intercept, and perhaps the slope of w.</summary>
    private static Likelihood Instruments(double[] y, double[] x, double[] z, double[] w, double[] start) =>
        Likelihood
            .ForEquations(
                y.Select((_, i) => new[] { y[i], x[i], z[i], w[i] }),
                (r, t) =>
                    [
                        .. new[] { 1, r[2], r[3] }.Select(by =>
                            by * (r[0] - t[0] * r[1] - t[1] - (t.Length > 2 ? t[2] * r[3] : 0))
                        ),
                    ],
                start
            )
            .With(Original());

    private static double LeastOverSlope(Likelihood whole, params double[] others) =>
        BruteForce.Minimum(angle => whole.Statistic([Math.Tan(angle), .. others]), -1.57, 1.57, 1000);

    /// <summary>The second piece's inner end is where a search over the slope finds the critical value.</summary>
    private static void ShouldHaveASecondPiece(Likelihood whole)
    {
        IReadOnlyList<ConfidenceInterval> pieces = whole.Profile(1).ConfidenceInterval().Pieces;
        pieces.Should().HaveCount(2);
        LeastOverSlope(whole, pieces[1].Lower).ShouldBeNear(3.841458820694124, 1e-6);
    }
}
