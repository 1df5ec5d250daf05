using EmpiricalLikelihood.Tests.Methods;
using MathNet.Numerics;
using static EmpiricalLikelihood.LikelihoodMethod;

namespace EmpiricalLikelihood.Tests.Models;

/// <summary>Valid input on which empirical likelihood software is known to go wrong.</summary>
public class AwkwardInputTests
{
    private const double Infinity = double.PositiveInfinity;

    private static readonly double[] X = [1, 2, 3, 4, 5];
    private static readonly double[][] Square =
    [
        [0, 0],
        [0, 1],
        [1, 0],
        [1, 1],
    ];
    private static readonly Likelihood Eel = Likelihood.ForMean(X),
        Oel = Eel.With(Original());

    [Fact]
    public void EveryMethodIsZeroAtTheEstimate()
    {
        foreach (
            LikelihoodMethod method in PropertyTests
                .Methods.Append(Bartlett())
                .Append(ExtendedSecondOrder())
                .Append(AdjustedSecondOrder())
        )
        {
            HypothesisTest test = Eel.With(method).Test(3);
            (test.Statistic, test.PValue).Should().Be((0, 1), $"{method} is exact there");
            Eel.With(method).Evaluate(3).Gradient[0].Should().BeApproximately(0, 1e-14);
        }
    }

    [Theory]
    [InlineData(2, 2.74485538164236, 1e-13)]
    [InlineData(1 + 1e-8, 148.7175294, 1e-9)]
    [InlineData(1 + 1e-12, 222.3995, 1e-6)]
    public void TheOriginalIsExactUpToTheEdge(double theta, double expected, double tolerance) =>
        Oel.Statistic(theta).ShouldBeNear(expected, tolerance);

    [Theory]
    [InlineData(1e-20)]
    [InlineData(1e-150)]
    [InlineData(1e-300)]
    public void AnEdgeAtZeroCanBeApproachedAsCloselyAsDoublesAllow(double theta) =>
        Likelihood.ForMean([0.0, 1]).With(Original()).Statistic(theta).ShouldBeNear(-2 * Math.Log(4 * theta), 1e-13);

    [Theory]
    [InlineData(1e-4)]
    [InlineData(1e-8)]
    [InlineData(1e-12)]
    public void AnObliqueFaceCanBeApproachedToo(double gap)
    {
        double[] theta = [0.25, 0.75 - gap];
        double expected = -2 * Math.Log(27 * theta[0] * theta[1] * (0.75 - theta[1]));
        Likelihood
            .ForMean([
                [0.0, 0],
                [1, 0],
                [0, 1],
            ])
            .With(Original())
            .Statistic(theta)
            .ShouldBeNear(expected, 1e-12, 1e-15 / gap);
    }

    [Theory]
    [InlineData(1e-5)]
    [InlineData(1e-12)]
    public void ATinyStatisticKeepsItsDigits(double offset)
    {
        double exact = 3 + offset - 3;
        Oel.Statistic(3 + offset).ShouldBeNear(2.5 * exact * exact, 1e-9);
    }

    [Theory]
    [InlineData(5, 5.22494907723638)]
    [InlineData(6, 8.90425172399135)]
    [InlineData(100, 475)]
    [InlineData(1e300, 5e300)]
    public void OnlyTheExtendedAnswersOutsideTheHull(double theta, double expected)
    {
        (Oel.Test(theta).Statistic, Oel.Test(theta).PValue).Should().Be((Infinity, 0));
        Eel.Statistic(theta).ShouldBeNear(expected, 1e-13);
    }

    [Theory]
    [InlineData(2, 2, 16.8959486420066)]
    [InlineData(0.5, 0, 3.00603560075371)]
    public void TheSquareIsRightAtACornerAndOnASide(double x, double y, double expected)
    {
        Likelihood.ForMean(Square).With(Original()).Statistic(x, y).Should().Be(Infinity);
        Likelihood.ForMean(Square).Statistic(x, y).ShouldBeNear(expected, 1e-13);
    }

    [Fact]
    public void EveryFaceOfASimplexIsOutside()
    {
        foreach (var (rows, random) in Draw.Awkward(600).Where(s => s.Rows.Length == s.Rows[0].Length + 1))
        {
            double[][] corners = [.. rows.Select(row => row.Select(x => Math.Round(1e5 * x)).ToArray())];
            Likelihood likelihood = Likelihood.ForMean(corners).With(Original());
            for (int face = 1; face < corners.Length; face++)
            {
                double[] theta = corners[0];
                for (int i = 1; i < face; i++)
                    theta = theta.Toward(corners[i], random.Next(1, 4) / 4.0);
                likelihood.Statistic(theta).Should().Be(Infinity);
            }
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e9)]
    [InlineData(1e-9)]
    [InlineData(1e170)]
    [InlineData(1e-170)]
    [InlineData(2e307)]
    public void UnitsDoNotMatter(double scale)
    {
        var scaled = Likelihood.ForMean(X.Select(x => x * scale));
        foreach (LikelihoodMethod method in PropertyTests.Methods)
        {
            foreach (double theta in new[] { 2, 4.9, 6 })
                scaled.With(method).Statistic(theta * scale).ShouldBeNear(Eel.With(method).Statistic(theta), 1e-11);
        }
        scaled.With(Original()).ConfidenceInterval().ShouldBeNear(1.84173370055095 * scale, 4.15826629944905 * scale, 1e-13);
        scaled
            .With(Original())
            .ConfidenceInterval(0.999999)
            .ShouldBeNear(1.05995962855918 * scale, 4.94004037144082 * scale, 1e-11);
    }

    [Fact]
    public void ABoundedStatisticGivesTheWholeLine()
    {
        Eel.With(Adjusted()).ConfidenceInterval().ShouldBeNear(-Infinity, Infinity, 0);
        foreach (double theta in new[] { 1e9, -1e100, double.MaxValue })
            Eel.With(Adjusted()).Statistic(theta).ShouldBeNear(-2 * (5 * Math.Log(0.6) + Math.Log(3)), 1e-12);
    }

    [Fact]
    public void ANegativeBiasReducedConstantFallsBackOnThePlugIn() => BartlettConstant.Estimate(X).ShouldBeNear(0.85, 1e-14);

    [Fact]
    public void AConstantBeyondNIsRefusedOrRemarkedOn()
    {
        var likelihood = Likelihood.ForMean([0.0, 0, 0, 0, 1]);
        likelihood
            .Invoking(l => l.With(Bartlett()))
            .Should()
            .Throw<NotSupportedException>()
            .WithMessage("*b = 15.9 is not below n = 5*Extended*");
        likelihood.With(ExtendedSecondOrder()).Test(0.5).Remarks.Should().ContainMatch("*b = 15.9 is not below n = 5*");
        likelihood.With(ExtendedSecondOrder(20)).Test(0.5).Remarks.Should().NotContainMatch("*Bartlett*");
    }

    [Fact]
    public void TheCallersArraysAreNeitherChangedNorKept()
    {
        double[][] rows =
        [
            [1, 2],
            [3, 1],
            [2, 7],
            [5, 3],
        ];
        double[] theta = [2.5, 3],
            lower = [0, 0];
        Likelihood likelihood = Likelihood.ForMean(rows).Within(lower, [9, 9]);
        double before = likelihood.Evaluate(theta).Statistic;
        theta.Should().Equal(2.5, 3);
        Likelihood.ForMean(rows.Reverse()).Statistic(theta).ShouldBeNear(before, 1e-13);

        (rows[0][0], lower[0]) = (100, 8);
        likelihood.Statistic(theta).Should().Be(before);
    }

    [Fact]
    public void AnIterationCapIsAnErrorNeverANumber()
    {
        foreach (LikelihoodMethod method in PropertyTests.Methods)
        {
            Likelihood capped = Eel.With(method).With(new SolverOptions(maxIterations: 1));
            capped.Invoking(l => l.Statistic(2)).Should().Throw<NonConvergenceException>().WithMessage("*did not converge*");
            capped.Invoking(l => l.ConfidenceInterval()).Should().Throw<NonConvergenceException>();
        }
    }
}
