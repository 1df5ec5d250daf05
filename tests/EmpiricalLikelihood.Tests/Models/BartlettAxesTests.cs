namespace EmpiricalLikelihood.Tests.Models;

public class BartlettAxesTests
{
    [Theory]
    [InlineData(1, 1, 1e16, 1, 1, 1e6)]
    [InlineData(1e-200, 1, 1e200, 1e-6, 1, 1e6)]
    [InlineData(1e-20, 1e-20, 1, 1e-6, 1e-6, 1)]
    public void TheConstantIsTheSameInAnyColumnOrderAtAnyScale(
        double a,
        double b,
        double c,
        double mildA,
        double mildB,
        double mildC
    )
    {
        double[][] rows = Draw.Rows(40, 3, Draw.Source(1).Skewed);
        double expected = BartlettConstant.Estimate(Arrange([mildA, mildB, mildC], [2, 1, 0]));
        foreach (int[] order in new int[][] { [0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0] })
        {
            BartlettConstant.Estimate(Arrange([a, b, c], order)).ShouldBeNear(expected, 1e-9);
            BartlettConstant.PlugIn(Arrange([a, b, c], order)).ShouldBeNear(BartlettConstant.PlugIn(rows), 1e-12);
        }

        double[][] Arrange(double[] scales, int[] order) =>
            [.. rows.Select(row => order.Select(j => scales[j] * row[j]).ToArray())];
    }

    [Fact]
    public void ManyColumnsCanBeReversed()
    {
        double[][] rows = Draw.Rows(400, 60, Draw.Source(2).Skewed);
        BartlettConstant
            .Estimate(rows.Select(row => Enumerable.Reverse(row).ToArray()))
            .ShouldBeNear(BartlettConstant.Estimate(rows), 1e-10);
    }
}
