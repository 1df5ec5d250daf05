using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Tests.Numerics;

public class SearchTests
{
    [Theory]
    [InlineData(1e-30)]
    [InlineData(3)]
    [InlineData(1e40)]
    public void ACrossingIsFoundAtAnyScale(double root)
    {
        Crossing.Function[] functions =
        [
            x => (Math.Pow(x / root, 3) - 1, 3 * x * x / Math.Pow(root, 3)),
            x => (Math.Atan(x / root - 1), double.NaN),
            x => (x < root ? -1 : double.PositiveInfinity, double.NaN),
            x => (Math.Min(0, x / root - 1), double.NaN),
        ];
        foreach (Crossing.Function function in functions)
            Crossing.Find(function, function(0).Value, 1, 1e100, 1e-12, 1000).ShouldBeNear(root, 2e-12);
    }

    [Fact]
    public void ACrossingThatIsNotReachedIsInfiniteAndOneThatIsCutShortThrows()
    {
        Crossing.Find(x => (-1 / (1 + x), double.NaN), -1, 1, 1e100, 1e-12, 1000).Should().Be(double.PositiveInfinity);
        Assert.Throws<MathNet.Numerics.NonConvergenceException>(() =>
            Crossing.Find(x => (x < 7 ? -1 : 1, double.NaN), -1, 1, 1e100, 1e-12, 5)
        );
    }

    [Fact]
    public void ADescentFindsAMinimumOnAKink()
    {
        static double Valley(double[] x, double[] gradient)
        {
            double across = x[1] - x[0] * x[0];
            (gradient[0], gradient[1]) = (2 * (x[0] - 1) - 2 * x[0] * Math.Sign(across), Math.Sign(across));
            return Math.Pow(x[0] - 1, 2) + Math.Abs(across);
        }

        double[] start = [-1, 2],
            gradient = new double[2];
        var descent = new QuasiNewton(Valley, start, Valley(start, gradient), gradient, [1, 0, 0, 1]);
        Enumerable.Range(0, 500).TakeWhile(_ => descent.TryStep(1e-14, 1)).Count().Should().BeLessThan(500);
        descent.Point.ShouldBeNear([1, 1], 1e-5);
    }
}
