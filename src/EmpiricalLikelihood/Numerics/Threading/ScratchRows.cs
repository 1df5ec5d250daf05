namespace EmpiricalLikelihood.Numerics;

/// <summary>Room for one set of rows, borrowed from the thread.</summary>
internal sealed class ScratchRows : ReusableRows, IDisposable
{
    public static ScratchRows Rent() => ThreadLocalPool<ScratchRows>.Rent();

    public void Dispose()
    {
        Release();
        ThreadLocalPool<ScratchRows>.Return(this);
    }
}
