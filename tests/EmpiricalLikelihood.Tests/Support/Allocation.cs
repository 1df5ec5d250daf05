namespace EmpiricalLikelihood.Tests.Support;

internal static class Allocation
{
    /// <summary>The bytes that an action allocates on this thread, once it has warmed up.</summary>
    public static long Of(Action action)
    {
        action();
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int i = 0; i < 10; i++)
            action();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
