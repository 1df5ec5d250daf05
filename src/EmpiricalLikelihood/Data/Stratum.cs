namespace EmpiricalLikelihood.Data;

/// <summary>The sampling units [First, End) of one independent sample, and the sum of their frequencies.</summary>
internal readonly record struct Stratum(int First, int End, double Size)
{
    public int Count => End - First;
}
