namespace EmpiricalLikelihood.Numerics;

/// <summary>
/// A workspace that each thread keeps between calls, so that a call allocates nothing. Renting nests, because a user's
/// equations may call the library.
/// </summary>
internal abstract class Pooled<T> : IDisposable
    where T : Pooled<T>, new()
{
    [ThreadStatic]
    private static T? spare;

    private T? next;

    public static T Rent()
    {
        T workspace = spare ?? new T();
        spare = workspace.next;
        return workspace;
    }

    public void Dispose()
    {
        Release();
        next = spare;
        spare = (T)this;
    }

    /// <summary>Lets go of whatever an idle workspace should not keep alive.</summary>
    protected virtual void Release() { }
}
