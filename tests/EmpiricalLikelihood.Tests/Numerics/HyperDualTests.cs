using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Tests.Numerics;

public class HyperDualTests
{
    private const double X = 0.7,
        Y = 1.9;

    [Fact]
    public void TwoVariablesGiveBothSlopesAndTheMixedDerivative()
    {
        HyperDual x = new(X, 1, 0, 0),
            y = new(Y, 0, 1, 0);
        double e = Math.Exp(X * Y),
            root = Math.Sqrt(X * Y);
        Parts(3 + x * y - x * x).ShouldBeNear([3 + X * Y - X * X, Y - 2 * X, X, 1], 1e-14);
        Parts((x * y).Exp()).ShouldBeNear([e, Y * e, X * e, (1 + X * Y) * e], 1e-14);
        Parts((x * y).Sqrt()).ShouldBeNear([root, root / (2 * X), root / (2 * Y), 1 / (4 * root)], 1e-14);
        Parts(x / (x + y))
            .ShouldBeNear([X / (X + Y), Y / Math.Pow(X + Y, 2), -X / Math.Pow(X + Y, 2), (X - Y) / Math.Pow(X + Y, 3)], 1e-14);
    }

    [Fact]
    public void OneVariableInBothDirectionsGivesTheSecondDerivative()
    {
        HyperDual x = new(X, 1, 1, 0);
        Parts(x * x * x - x * x).ShouldBeNear([X * X * (X - 1), 3 * X * X - 2 * X, 3 * X * X - 2 * X, 6 * X - 2], 1e-13);
    }

    private static double[] Parts(HyperDual number) => [number.Value, number.First, number.Second, number.Mixed];
}
