namespace EmpiricalLikelihood.Numerics;

/// <summary>
/// Workspaces that each thread keeps between calls, so that a call allocates nothing. Renting nests, because a user's
/// equations may call the library.
/// </summary>
internal static class ThreadLocalPool<T>
    where T : class, new()
{
    [ThreadStatic]
    private static Stack<T>? idle;

    public static T Rent() => idle is { Count: > 0 } workspaces ? workspaces.Pop() : new T();

    public static void Return(T workspace) => (idle ??= new()).Push(workspace);
}
