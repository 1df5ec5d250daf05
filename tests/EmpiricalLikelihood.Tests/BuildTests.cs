using System.Reflection;
using System.Runtime.Intrinsics;
using System.Runtime.Versioning;

namespace EmpiricalLikelihood.Tests;

public class BuildTests
{
    private static bool IsPortable =>
        typeof(BuildTests).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(a => a.Key == "LibraryTarget").Value
        != "net10.0";

    [Fact]
    public void TheLibraryUnderTestIsTheOneAskedFor() =>
        typeof(Likelihood)
            .Assembly.GetCustomAttribute<TargetFrameworkAttribute>()
            .FrameworkName.Should()
            .StartWith(IsPortable ? ".NETStandard" : ".NETCoreApp");

    [Fact]
    public void TheWidestVectorsAreUsed()
    {
        int portable = System.Numerics.Vector.IsHardwareAccelerated ? 64 * System.Numerics.Vector<double>.Count : 0;
        MultiplierSolver.VectorBits.Should().Be(Vector512.IsHardwareAccelerated && !IsPortable ? 512 : portable);
    }
}
