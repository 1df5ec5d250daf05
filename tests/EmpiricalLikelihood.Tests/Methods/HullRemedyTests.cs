using EmpiricalLikelihood.Solvers;
using MathNet.Numerics.LinearAlgebra;
using static EmpiricalLikelihood.LikelihoodMethod;

namespace EmpiricalLikelihood.Tests.Methods;

/// <summary>The balanced and the penalized likelihoods.</summary>
public class HullRemedyTests
{
    private const int N = 9;

    private static readonly double[][] Rows = Draw.Rows(N, 2, Draw.Source(11).Skewed);
    private static readonly Likelihood Mean = Likelihood.ForMean(Rows);
    private static readonly Matrix<double> Centred = Matrix<double>.Build.Dense(N, 2, (i, j) => Rows[i][j] - Mean.Estimate[j]);
    private static readonly Matrix<double> Precision = (Centred.TransposeThisAndMultiply(Centred) / N).Inverse();

    [Theory]
    [InlineData(1.1, 0.8)]
    [InlineData(-3, 7)]
    public void BalancedMatchesItsDefinitionAndTendsToHotelling(double x, double y)
    {
        Mean.With(Balanced(1.9))
            .Statistic(x, y)
            .ShouldBeNear(BruteForce.Augmented(Less(x, y), length => -1.9 / length, length => 2 + 1.9 / length), 1e-11);
        foreach (double s in new[] { 1e4, 1e7 })
        {
            (2 * N * s * s / ((N + 2) * (N + 2)) * Mean.With(Balanced(s)).Statistic(x, y)).ShouldBeNear(
                (N - 1) * Mahalanobis(x - Mean.Estimate[0], y - Mean.Estimate[1]),
                100 / s
            );
        }
    }

    [Theory]
    [InlineData(1.1, 0.8, 0.5)]
    [InlineData(-1, 3, 2)]
    public void PenalizedMatchesItsDefinition(double x, double y, double h)
    {
        double Objective(double a, double b) => BruteForce.Original(Less(a, b)) + N / (h * h) * Mahalanobis(a - x, b - y);
        Evaluation result = Mean.With(Penalized(h)).Evaluate(x, y);
        result.Statistic.ShouldBeNear(
            BruteForce.Minimum(a => BruteForce.Minimum(b => Objective(a, b), 0, 3, 12), 0, 3, 12),
            1e-10
        );
        Objective(result.Preimage[0], result.Preimage[1]).ShouldBeNear(result.Statistic, 1e-11);
    }

    [Fact]
    public void PenalizedTendsToTheOriginal()
    {
        foreach (double h in new[] { 1e-2, 1e-4, 1e-6 })
        {
            Mean.With(Penalized(h)).Statistic(1.1, 0.8).ShouldBeNear(Mean.With(Original()).Statistic(1.1, 0.8), 10 * h * h);
            Mean.With(Penalized(h))
                .ConfidenceIntervals()[0]
                .ShouldBeNear(Mean.With(Original()).ConfidenceIntervals()[0], 10 * h * h);
        }
    }

    [Theory]
    [InlineData(1e9)]
    [InlineData(1e20)]
    [InlineData(1e100)]
    public void BothAreFiniteFarOutsideTheHull(double x)
    {
        Mean.With(Penalized(0.1)).Statistic(x, -x).ShouldBeNear(N / 0.01 * Mahalanobis(x, -x), 1e-7);
        (Mean.With(Balanced(2)).Statistic(10 * x, -10 * x) - Mean.With(Balanced(2)).Statistic(x, -x)).ShouldBeNear(
            2 * (N + 1) * Math.Log(10),
            1e-7
        );
    }

    private static IEnumerable<double[]> Less(double x, double y) => Rows.Select(row => new[] { row[0] - x, row[1] - y });

    private static double Mahalanobis(double x, double y) =>
        Precision[0, 0] * x * x + 2 * Precision[0, 1] * x * y + Precision[1, 1] * y * y;
}
