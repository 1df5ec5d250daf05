using EmpiricalLikelihood.Solvers;
using MathNet.Numerics;

namespace EmpiricalLikelihood.Tests.Solvers;

public class RayRootFinderTests
{
    [Theory]
    [InlineData(1e-9)]
    [InlineData(1)]
    [InlineData(1e5)]
    public void TheToleranceIsRelative(double scale) =>
        Find(t => (Math.Pow(t / scale, 4), 4 * Math.Pow(t / scale, 3) / scale), RayTarget.Level(81), scale)
            .Distance.ShouldBeNear(3 * scale, 1e-12);

    [Theory]
    [InlineData(1)]
    [InlineData(20)]
    [InlineData(1e4)]
    public void ALevelIsFoundHoweverNearTheEdge(double level) =>
        Find(Barrier, RayTarget.Level(level), 0.1).Distance.ShouldBeNear(Math.Sqrt(1 - Math.Exp(-level / 2)), 1e-11);

    [Fact]
    public void APreimageCloserToTheEdgeThanADoubleCanShowStillHasItsValue() =>
        Find(Barrier, RayTarget.Preimage(1e6, new(0.25, 1)), 5).Value.ShouldBeNear(4 * (1e6 - 1), 1e-11);

    [Fact]
    public void AJumpIsFound() => Find(t => (t < 2 ? 1 : 9, 0), RayTarget.Level(4), 0.1).Distance.ShouldBeNear(2, 1e-11);

    [Fact]
    public void AStepAcrossAGapComesBackToTheFirstCrossing()
    {
        static (double, double) WithFarPiece(double t) => t > 2 ? (9 - 2 * Math.Log(1 - 2 / t), -4 / (t * (t - 2))) : Barrier(t);

        Find(WithFarPiece, RayTarget.Level(5), 3).Distance.ShouldBeNear(Math.Sqrt(1 - Math.Exp(-2.5)), 1e-11);
        Find(WithFarPiece, RayTarget.Level(5), 2 + 1e-14).Distance.ShouldBeNear(Math.Sqrt(1 - Math.Exp(-2.5)), 1e-11);
    }

    [Fact]
    public void AFunctionThatLevelsOffIsNeverCrossed() =>
        Find(t => (t * t / (1 + t * t), 2 * t / Math.Pow(1 + t * t, 2)), RayTarget.Level(2), 1)
            .Distance.Should()
            .Be(double.PositiveInfinity);

    [Fact]
    public void RunningOutOfIterationsThrows() =>
        FluentActions.Invoking(() => Find(Barrier, RayTarget.Level(5), 0.1, 2)).Should().Throw<NonConvergenceException>();

    [Theory]
    [InlineData(nameof(Outcome.OutsideHull))]
    [InlineData(nameof(Outcome.Undefined))]
    [InlineData(nameof(Outcome.Stalled))]
    public void WhatBlocksARayIsWhatTheSearchReports(string cause) =>
        RayRootFinder
            .TryFind(new Blocked(Enum.Parse<Outcome>(cause)), RayTarget.At(3), 0, 0.5, 1e-12, 1000, maxStalls: 1000)
            .Outcome.Should()
            .Be(Enum.Parse<Outcome>(cause));

    private static (double, double) Barrier(double t) =>
        t < 1 ? (-2 * Math.Log(1 - t * t), 4 * t / (1 - t * t)) : (double.PositiveInfinity, 0);

    private static RayPoint Find(Func<double, (double, double)> function, RayTarget goal, double guess, int maxIterations = 200)
    {
        var ray = new Function(function);
        return RayRootFinder.Find(ray, goal, 0, guess, 1e-12, maxIterations);
    }

    private sealed class Blocked(Outcome cause) : IRay
    {
        public RayProbe Probe(double distance) => distance < 2 ? RayProbe.Of((distance * distance, 2 * distance)) : new(cause);
    }

    private sealed class Function(Func<double, (double, double)> function) : IRay
    {
        public RayProbe Probe(double distance) => RayProbe.Of(function(distance));
    }
}
