namespace EmpiricalLikelihood.Tests.Models;

public class FarOriginTests
{
    /// <summary>
    /// The design of NIST's SmLs08: nine groups of 201, each its mean and then 0.1 below and above it in turn. A double near 1e12 holds
    /// four decimals, and taking the origin away again is exact, so both samples are the same but for their origin.
    /// </summary>
    [Theory]
    [InlineData(1e6)]
    [InlineData(1e12)]
    public void ATestOfEqualityDoesNotDependOnTheOrigin(double origin)
    {
        double[] means = [0.4, 0.3, 0.5, 0.3, 0.5, 0.3, 0.5, 0.3, 0.5],
            offsets = [0, .. Enumerable.Range(0, 200).Select(i => i % 2 == 0 ? -0.1 : 0.1)],
            values = [.. means.SelectMany(mean => offsets.Select(offset => origin + (mean + offset)))];
        int[] groups = [.. Enumerable.Range(0, values.Length).Select(i => i / offsets.Length)];

        double centred = Likelihood.ForGroupMeans(values.Select(value => value - origin), groups).TestEquality().Statistic;
        centred.ShouldBeNear(981.38, 2e-3);
        Likelihood.ForGroupMeans(values, groups).TestEquality().Statistic.ShouldBeNear(centred, 2e-3);
    }
}
