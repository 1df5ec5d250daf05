using EmpiricalLikelihood.Tests.Methods;
using MathNet.Numerics.LinearAlgebra;
using static EmpiricalLikelihood.LikelihoodMethod;

namespace EmpiricalLikelihood.Tests.Inference;

public class RegionTests
{
    private const double Infinity = double.PositiveInfinity;

    private static readonly double[][] Rows = Draw.Rows(25, 3, Draw.Source(3).Skewed);
    private static readonly Likelihood Whole = Likelihood.ForMean(Rows),
        Plane = Whole.Profile(0, 1);

    [Fact]
    public void EveryFormOfInputGivesTheSameBits()
    {
        var matrix = Matrix<double>.Build.DenseOfRowArrays(Rows);
        double[] column = matrix.Column(0).ToArray();
        new[] { Likelihood.ForMean(matrix), Likelihood.ForMean(matrix.ToArray()), Likelihood.ForMean(Rows.ToList()) }
            .Should()
            .OnlyContain(l => l.Statistic(new[] { 1, 1, 1.5 }) == Whole.Statistic(new[] { 1, 1, 1.5 }));
        new[] { Likelihood.ForMean(column.AsSpan()), Likelihood.ForMean(column.ToList()), Whole.Profile(0) }
            .Should()
            .OnlyContain(l => l.Statistic(new[] { 1.5 }) == Likelihood.ForMean(column, null).Statistic(new[] { 1.5 }));
    }

    [Fact]
    public void AProfileIsTheLikelihoodOfTheProjectedRows()
    {
        foreach (LikelihoodMethod method in PropertyTests.Methods.Append(Bartlett()))
        {
            Whole
                .With(method)
                .Profile([
                    [1.0, -1, 0],
                    [0, 0.5, 2],
                ])
                .Statistic(0.2, 2)
                .ShouldBeNear(
                    Likelihood
                        .ForMean(Rows.Select(r => new[] { r[0] - r[1], r[1] / 2 + 2 * r[2] }))
                        .With(method)
                        .Statistic(0.2, 2),
                    1e-11
                );
            Whole
                .With(method)
                .ConfidenceIntervals(0.9)[2]
                .ShouldBeNear(Likelihood.ForMean(Rows.Select(r => r[2])).With(method).ConfidenceInterval(0.9), 1e-13);
        }
        Whole.Profile(2, 0).Estimate.ShouldBeNear([Whole.Estimate[2], Whole.Estimate[0]], 1e-15);
    }

    [Fact]
    public void AnOutlineIsAConvexAnticlockwiseContour()
    {
        ConfidenceRegion region = Plane.ConfidenceRegion();
        IReadOnlyList<double[]> outline = region.Outline(40);
        region.CriticalValue.ShouldBeNear(-2 * Math.Log(0.05), 1e-14);
        outline.Should().HaveCount(40);
        for (int i = 0; i < 40; i++)
        {
            double[] a = outline[i],
                b = outline[(i + 1) % 40],
                c = outline[(i + 2) % 40];
            Plane.Statistic(a).ShouldBeNear(region.CriticalValue, 1e-11);
            ((b[0] - a[0]) * (c[1] - b[1]) - (b[1] - a[1]) * (c[0] - b[0])).Should().BePositive();
        }
    }

    [Fact]
    public void AKnownSpaceCutsAnInterval()
    {
        var free = Likelihood.ForMean([.. new double[11], 1]);
        Likelihood bounded = free.Within([0], [1]);
        bounded.ConfidenceInterval().ShouldBeNear(0, free.ConfidenceInterval().Upper, 0);
        bounded.Statistic(-0.1).Should().Be(Infinity);
        bounded.Statistic(0).Should().Be(free.Statistic(0));
        bounded
            .Within([0.9], [Infinity])
            .ConfidenceInterval()
            .Should()
            .Match<ConfidenceInterval>(i => i.IsEmpty && !i.Contains(0.95));
    }

    [Fact]
    public void AKnownSpaceCutsARegionAndFollowsAProfile()
    {
        double cut = Plane.Estimate[0] + 0.05;
        Likelihood bounded = Plane.Within([-Infinity, 0], [cut, Infinity]);
        ConfidenceRegion region = bounded.ConfidenceRegion();
        region.Outline().Max(point => point[0]).Should().Be(cut);
        region.BoundaryPoint(2, 1).ShouldBeNear([cut, Plane.Estimate[1] + 0.025], 1e-14);
        region.Contains(cut + 0.01, Plane.Estimate[1]).Should().BeFalse();
        bounded.ConfidenceIntervals()[0].Upper.Should().Be(cut);
        bounded
            .Profile([
                [-2.0, 0],
            ])
            .ConfidenceInterval()
            .Lower.Should()
            .Be(-2 * cut);
        Plane.Within([9, 9], [10, 10]).ConfidenceRegion().Outline().Should().BeEmpty();
    }

    [Fact]
    public void AnUnboundedRegionHasAnOutlineOnlyWithinABox()
    {
        Likelihood adjusted = Likelihood.ForMean(Rows[..5]).Profile(0, 1).With(Adjusted());
        adjusted.ConfidenceRegion().BoundaryPoint(0, -1).Should().Equal(adjusted.Estimate[0], -Infinity);
        adjusted.ConfidenceRegion().Invoking(r => r.Outline()).Should().Throw<InvalidOperationException>();
        adjusted
            .Within([0, 0], [3, 4])
            .ConfidenceRegion()
            .Outline()
            .Should()
            .BeEquivalentTo(new double[][] { [0, 0], [3, 0], [3, 4], [0, 4] });
    }

    [Fact]
    public void OutsideTheHullTheOriginalHasNoWeights()
    {
        Evaluation result = Plane.With(Original()).Evaluate(-1, -1);
        (result.Statistic, result.ExpansionFactor).Should().Be((Infinity, 1));
        result.Weights.Concat(result.Multiplier).Concat(result.Gradient).Should().BeEmpty();
        result.Preimage.Should().Equal(-1, -1);
    }

    [Fact]
    public void ExpansionFactorsFollowTheirDefinitions()
    {
        Likelihood original = Plane.With(Original());
        double[] theta = [1.5, 0.7];
        Plane.With(Extended(ExpansionFactor.Power(0.5))).Statistic(theta).ShouldBeNear(Plane.Statistic(theta), 1e-14);
        Plane
            .With(Extended(ExpansionFactor.Constant(2)))
            .Statistic(theta)
            .ShouldBeNear(original.Statistic(Plane.Estimate.Toward(theta, 0.5)), 1e-11);
        double value = Plane.With(Extended(ExpansionFactor.Power(3, 2, 1.5))).Statistic(theta);
        original.Statistic(Plane.Estimate.Toward(theta, 1 / (1 + 3 * value * value / 125))).ShouldBeNear(value, 1e-10);
        Plane.With(ExtendedSecondOrder(1, exponent: 1)).Statistic(theta).ShouldBeNear(Plane.Statistic(theta), 1e-14);
    }
}
