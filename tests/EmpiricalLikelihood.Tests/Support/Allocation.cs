namespace EmpiricalLikelihood.Tests.Support;

internal static class Allocation
{
    /// <summary>
    /// The bytes that ten runs of an action allocate on this thread, once it has warmed up. A collection that another test sets off
    /// can add to the count, and never takes from it, so this is the least of three.
    /// </summary>
    public static long Of(Action action)
    {
        action();
        return Math.Min(Once(action), Math.Min(Once(action), Once(action)));
    }

    private static long Once(Action action)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int i = 0; i < 10; i++)
            action();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
