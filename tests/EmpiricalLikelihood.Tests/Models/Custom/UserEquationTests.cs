using EmpiricalLikelihood.Tests.Data;
using EmpiricalLikelihood.Tests.Methods;
using MathNet.Numerics;
using static EmpiricalLikelihood.LikelihoodMethod;

namespace EmpiricalLikelihood.Tests.Models;

public class UserEquationTests
{
    private static readonly double[][] X =
    [
        [1],
        [2],
        [3],
        [4],
        [5],
    ];

    [Fact]
    public void AMeanAsEquationsEqualsTheMeanForEveryMethod()
    {
        LikelihoodMethod[] methods = [.. PropertyTests.Methods.SkipLast(1), ExtendedSecondOrder(), AdjustedSecondOrder()];
        foreach (var (rows, random) in Draw.Awkward(4))
        {
            Likelihood mean = Likelihood.ForMean(rows),
                equations = Likelihood.ForEquations(rows, Difference, new double[mean.Dimension]);
            double[] inside = random.Inside(rows);
            equations.Estimate.ShouldBeNear(mean.Estimate, 1e-13, 1e-14);
            foreach (LikelihoodMethod method in methods)
            {
                foreach (double[] theta in new[] { 1, 10, 100, 1e6 }.Select(factor => mean.Estimate.Toward(inside, factor)))
                {
                    equations
                        .With(method)
                        .Statistic(theta)
                        .ShouldBeNear(mean.With(method).Statistic(theta), 1e-7, because: $"{method}");
                }
            }
            foreach (LikelihoodMethod method in new[] { Original(), Extended(), Bartlett(1) })
                equations.With(method).ConfidenceIntervals()[0].ShouldBeNear(mean.With(method).ConfidenceIntervals()[0], 1e-8);
            double far = mean.Estimate[0] + 1e4;
            equations.Profile(0).Statistic(far).ShouldBeNear(mean.Profile(0).Statistic(far), 1e-7);
        }
    }

    [Fact]
    public void TheExpansionIsInTheCallersParameter()
    {
        var likelihood = Likelihood.ForEquations(X, (x, t) => [x[0] - Math.Exp(t[0])], [-10]);
        Evaluation result = likelihood.Evaluate(Math.Log(2));
        likelihood.With(Original()).Statistic(Math.Log(2)).ShouldBeNear(2.74485538164236, 1e-12);
        result.Statistic.ShouldBeNear(1.980, 0, 1e-3);
        result.Preimage[0].ShouldBeNear(0.760, 0, 1e-3);
        Likelihood.ForMean(X).With(Original()).Statistic(Math.Exp(result.Preimage[0])).ShouldBeNear(result.Statistic, 1e-10);
    }

    [Fact]
    public void WhereTheStatisticFallsAgainThePreimageNearestThetaIsTaken()
    {
        var square = Likelihood.ForEquations(X, (x, t) => [x[0] - t[0] * t[0]], [1]);
        square.Statistic(-Math.Sqrt(3)).Should().BeLessThan(1e-12);
        foreach (double theta in new[] { -1.72, -2.5, -30 })
        {
            Evaluation result = square.Evaluate(theta);
            result.Preimage[0].Should().BeNegative();
            square.ConfidenceRegion().Contains(theta).Should().Be(result.Statistic < 3.84);
        }
    }

    [Theory]
    [InlineData(1e-9, 0)]
    [InlineData(1e9, 0)]
    [InlineData(1, 2000)]
    public void NumericalDerivativesNeedNoHelpWithUnits(double scale, double offset)
    {
        double[][] rows = [.. Examples.Rows.Select(row => new[] { offset + scale * row[0], row[2] })];
        var numerical = Likelihood.ForEquations(
            rows,
            (r, t) => [r[1] - t[0] - t[1] * r[0], (r[1] - t[0] - t[1] * r[0]) * r[0]],
            [0, 0]
        );
        var exact = Likelihood.ForLinearRegression(rows.Select(r => r[0]), rows.Select(r => r[1]));
        foreach (var (found, expected) in numerical.ConfidenceIntervals().Zip(exact.ConfidenceIntervals()))
            found.ShouldBeNear(expected, 1e-8);
        numerical.With(Bartlett()).Statistic(exact.Edge()).ShouldBeNear(exact.With(Bartlett()).Statistic(exact.Edge()), 1e-7);
        numerical.Evaluate(exact.Edge()).Multiplier.ShouldBeNear(exact.Evaluate(exact.Edge()).Multiplier, 1e-6);
    }

    [Fact]
    public void AllFormsAgreeAndTheSpanFormAllocatesNothing()
    {
        static void Moments(ReadOnlySpan<double> x, ReadOnlySpan<double> t, Span<double> g) =>
            (g[0], g[1]) = (x[2] - t[0], (x[2] - t[0]) * (x[2] - t[0]) - t[1]);
        static void Derivatives(ReadOnlySpan<double> x, ReadOnlySpan<double> t, Span<double> d) =>
            (d[0], d[1], d[2], d[3]) = (-1, 0, -2 * (x[2] - t[0]), -1);
        Likelihood[] forms =
        [
            Likelihood.ForEquations(Examples.Rows, Moments, [0, 1], 2).Profile(1),
            Likelihood.ForEquations(Examples.Rows, Moments, [0, 1], 2, Derivatives).Profile(1),
            Likelihood
                .ForEquations(
                    Examples.Rows,
                    (x, t) => [x[2] - t[0], Math.Pow(x[2] - t[0], 2) - t[1]],
                    [50, -3],
                    (x, t) =>
                        [
                            [-1, 0],
                            [-2 * (x[2] - t[0]), -1],
                        ]
                )
                .Profile(1),
        ];
        foreach (Likelihood form in forms)
            form.ConfidenceInterval().ShouldBeNear(Examples.Named("Variance").ConfidenceInterval(), 1e-9);
        foreach (Likelihood form in forms[..2])
            Allocation.Of(() => form.Statistic(1.2)).Should().Be(0);
    }

    [Fact]
    public void ExtraEquationsAreMeasuredFromTheirMinimum()
    {
        Likelihood likelihood = Examples.Named("Extra equations").With(Original());
        double Raw(double theta) => BruteForce.Original(Examples.Rows.Select(r => new[] { r[0] - theta, r[1] - theta }));
        double least = BruteForce.Minimum(Raw, -1, 1);
        HypothesisTest test = likelihood.OveridentificationTest();
        (test.DegreesOfFreedom, likelihood.Test(0.3).DegreesOfFreedom).Should().Be((1, 1));
        test.Statistic.ShouldBeNear(least, 1e-9);
        likelihood.Statistic(0.3).ShouldBeNear(Raw(0.3) - least, 1e-9);
        Examples.Named("Equations").Invoking(l => l.OveridentificationTest()).Should().Throw<NotSupportedException>();
    }

    [Fact]
    public void FaultsInTheCallersFunctionNameTheRow()
    {
        BadInputTests.Refused("equations", "*NaN*row 3*", () =>
            Likelihood.ForEquations(X, (x, t) => [x[0] == 4 ? double.NaN : x[0] - t[0]], [0])
        );
        BadInputTests.Refused("equations", "*2 values at row 2*", () =>
            Likelihood.ForEquations(X, (x, t) => x[0] == 3 ? [1, 2] : [x[0] - t[0]], [0])
        );
        BadInputTests.Refused("equations", "*NaN*row 0*", () => Likelihood.ForEquations(X, (_, _, _) => { }, [0], 1));
        BadInputTests.Refused("start", "*1 equations*2 parameters*", () =>
            Likelihood.ForEquations(X, (x, t) => [x[0] - t[0]], [0, 0])
        );
        BadInputTests.Refused("rows", "*parameter 1*", () =>
            Likelihood.ForEquations(X, (x, t) => [x[0] - t[0], x[0] * x[0] - 11], [0, 0])
        );
        Assert.Throws<FormatException>(() => Likelihood.ForEquations(X, (_, _) => throw new FormatException(), [0]));
        Assert.Throws<NonConvergenceException>(() => Likelihood.ForEquations(X, (x, t) => [x[0] + t[0] * t[0]], [1]));
        Assert.Throws<NonConvergenceException>(() =>
            Likelihood.ForEquations(X, (x, t) => [x[0] - t[0], x[0] * x[0] - t[0] + 50], [1])
        );

        var partial = Likelihood.ForEquations(X, (x, t) => [t[0] > 3.5 && x[0] == 2 ? double.NaN : x[0] - t[0]], [0]);
        BadInputTests.Refused("equations", "*NaN*row 1*", () => partial.Statistic(3.6));
        BadInputTests.Refused("equations", "*NaN*row 1*", () => partial.ConfidenceInterval());
        partial.Statistic(2).ShouldBeNear(Likelihood.ForMean(X).Statistic(2), 1e-10);
    }

    [Fact]
    public void ANaNThatOneSearchMeetsCostsATableOnlyThatRow()
    {
        double[] other = [2, 7, 1, 8, 2];
        var rows = Likelihood
            .ForEquations(
                X.Select((x, i) => new[] { x[0], other[i] }),
                (x, t) => [t[0] > 4 ? double.NaN : x[0] - t[0], x[1] - t[1]],
                [0, 0]
            )
            .With(Original())
            .Summary()
            .Rows;

        rows[0].Interval.Upper.Should().Be(double.NaN);
        rows[0].Interval.Remarks.Should().ContainMatch("*equations returned NaN*row 0*");
        rows[1].Interval.ShouldBeNear(Likelihood.ForMean(other).With(Original()).ConfidenceInterval(), 1e-8);
    }

    private static double[] Difference(double[] row, double[] theta)
    {
        var values = new double[theta.Length];
        for (int j = 0; j < values.Length; j++)
            values[j] = row[j] - theta[j];
        return values;
    }
}
