using EmpiricalLikelihood.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EmpiricalLikelihood.Tests.Numerics;

public class LuFactorsTests
{
    [Fact]
    public void SolutionsMatchMathNetsAsOneInstanceChangesSize()
    {
        Random random = Draw.Source(1);
        var factors = new LuFactors();
        foreach (int d in new[] { 3, 1, 8, 2, 5 })
        {
            double[] entries = Draw.Vector(d * d, random.Gaussian),
                right = Draw.Vector(d, random.Gaussian),
                plain = [.. right],
                transposed = [.. right];
            Matrix<double> matrix = Matrix<double>.Build.DenseOfRowMajor(d, d, entries);
            factors.Factor(entries, d).Should().BeTrue();
            factors.Solve(plain);
            factors.SolveTransposed(transposed);
            plain.ShouldBeNear(matrix.Solve(Vector<double>.Build.Dense(right)), 1e-11);
            transposed.ShouldBeNear(matrix.Transpose().Solve(Vector<double>.Build.Dense(right)), 1e-11);
        }
    }

    [Fact]
    public void ATinyLeadingEntryIsNoPivot()
    {
        var factors = new LuFactors();
        double[] vector = [1, 3];
        factors.Factor([1e-20, 1, 1, 1], 2).Should().BeTrue();
        factors.Solve(vector);
        vector.ShouldBeNear([2, 1], 1e-15);
    }

    [Theory]
    [InlineData(4)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void ASingularOrUndefinedMatrixIsRefused(double last) => new LuFactors().Factor([1, 2, 2, last], 2).Should().BeFalse();
}
