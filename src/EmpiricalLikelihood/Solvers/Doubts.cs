namespace EmpiricalLikelihood.Solvers;

/// <summary>What a search saw that is a reason to read its answer with care. Remarks come in this order.</summary>
[Flags]
internal enum Doubts
{
    None = 0,

    /// <summary>It stalled or used up its budget. Its answer is a bound: the set may be too short, or the statistic too large.</summary>
    Unfinished = 1,

    /// <summary>Two starts ended at different local minima.</summary>
    OtherMinimum = 2,

    /// <summary>The minimum that is joined to the estimate ceased to exist, or began to fall.</summary>
    Fold = 4,

    /// <summary>Part of the answer lies round another root of the equations.</summary>
    OtherRoot = 8,

    /// <summary>The quantity passes through infinity within the region.</summary>
    Pole = 16,

    /// <summary>The function jumps within the region.</summary>
    Jump = 32,

    /// <summary>A sample's own region has no end.</summary>
    Unbounded = 64,

    /// <summary>A nuisance parameter ran off, or without one unit the set had no end.</summary>
    WeaklyIdentified = 128,

    /// <summary>A test stopped where the function ceased to exist.</summary>
    Undefined = 256,
}
