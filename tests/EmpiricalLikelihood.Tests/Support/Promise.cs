namespace EmpiricalLikelihood.Tests.Support;

/// <summary>Where a problem is not convex, an answer is right or else says that its search had a doubt.</summary>
internal static class Promise
{
    public static bool HasDoubt(this ConfidenceInterval set) => set.Remarks.Any(IsDoubt);

    /// <summary>A search that misses the least minimum can only find a statistic that is too large.</summary>
    public static void ShouldBeNearOrInDoubt(this HypothesisTest test, double least, double relative)
    {
        if (test.Remarks.Any(IsDoubt))
            test.Statistic.Should().BeGreaterThanOrEqualTo(least * (1 - relative));
        else
            test.Statistic.ShouldBeNear(least, relative);
    }

    private static bool IsDoubt(string remark) => remark.StartsWith("The search", StringComparison.Ordinal);
}
