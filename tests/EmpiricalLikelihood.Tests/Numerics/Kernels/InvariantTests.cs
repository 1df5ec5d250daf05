using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Tests.Numerics;

/// <summary>A Debug build catches a call that breaks an invariant, and a Release build has no checks to pay for.</summary>
public class InvariantTests
{
#if DEBUG
    [Fact]
    public void WrongLengthsAreCaught()
    {
        ShouldBeCaught(() => Kernels.Widest.Sum(new double[9]), "not padded");
        ShouldBeCaught(() => Kernels.Widest.Dot(new double[16], new double[8]), "too short");
        ShouldBeCaught(() => Kernels.Widest.Combine(new double[8], 8, [1, 1], 0, new double[8]), "too short");
        ShouldBeCaught(() => Cholesky.Factor(new double[3], 2), "too short");
        ShouldBeCaught(() => Cholesky.Solve(new double[4], new double[2], new double[1]), "too short");
    }

    [Fact]
    public void WrongPassesAreCaught()
    {
        var rows = new WeightedRows(5, 1);
        rows.SetRows([1, 2, 3, 4, 5]);
        double[] scratch = new double[Kernels.ScratchLength(1)],
            sums = new double[2];
        using var moments = MomentSums.Rent();

        ShouldBeCaught(() => Kernels.Widest.NewtonPass(rows, 0, 6, [0], [0], scratch, sums), "not within the rows");
        ShouldBeCaught(() => Kernels.Widest.NewtonPass(rows, 0, 5, [0], [0], scratch.AsSpan(1), sums), "too short");
        ShouldBeCaught(() => moments.Accumulate(rows, new double[5], default), "too short");
        rows[7, 0] = 1;
        ShouldBeCaught(() => moments.Accumulate(rows), "padding is not zero");
    }

    // The test host turns a failed assertion into an exception.
    private static void ShouldBeCaught(Action call, string reason) => call.Should().Throw<Exception>().WithMessage($"*{reason}*");
#else
    [Fact]
    public void NoCheckIsCalled()
    {
        using var library = Mono.Cecil.ModuleDefinition.ReadModule(typeof(Kernels).Assembly.Location);
        library
            .GetTypes()
            .SelectMany(type => type.Methods)
            .Where(method => method.HasBody)
            .SelectMany(method => method.Body.Instructions)
            .Select(instruction => (instruction.Operand as Mono.Cecil.MethodReference)?.DeclaringType.Name)
            .Distinct()
            .Should()
            .Contain(nameof(Cholesky))
            .And.NotContain([nameof(Invariants), nameof(System.Diagnostics.Debug)]);
    }
#endif
}
