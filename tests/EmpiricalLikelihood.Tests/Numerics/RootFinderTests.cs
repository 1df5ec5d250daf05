using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Tests.Numerics;

public class RootFinderTests
{
    [Theory]
    [InlineData(1e-30)]
    [InlineData(3)]
    [InlineData(1e40)]
    public void ACrossingIsFoundAtAnyScale(double root)
    {
        RootFinder.Function[] functions =
        [
            x => (Math.Pow(x / root, 3) - 1, 3 * x * x / Math.Pow(root, 3)),
            x => (Math.Atan(x / root - 1), double.NaN),
            x => (x < root ? -1 : double.PositiveInfinity, double.NaN),
            x => (Math.Min(0, x / root - 1), double.NaN),
        ];
        foreach (RootFinder.Function function in functions)
            RootFinder.Find(function, function(0).Value, 1, 1e100, 1e-12, 1000).ShouldBeNear(root, 2e-12);
    }

    [Fact]
    public void ACrossingThatIsNotReachedIsInfiniteAndOneThatIsCutShortThrows()
    {
        RootFinder.Find(x => (-1 / (1 + x), double.NaN), -1, 1, 1e100, 1e-12, 1000).Should().Be(double.PositiveInfinity);
        Assert.Throws<MathNet.Numerics.NonConvergenceException>(() =>
            RootFinder.Find(x => (x < 7 ? -1 : 1, double.NaN), -1, 1, 1e100, 1e-12, 5)
        );
    }
}
