namespace EmpiricalLikelihood.Solvers;

/// <summary>How the search for a statistic ended.</summary>
internal enum Outcome
{
    /// <summary>The statistic was found to the tolerance.</summary>
    Solved,

    /// <summary>Zero is not strictly inside the hull of the estimating values, so the statistic is +∞.</summary>
    OutsideHull,

    /// <summary>The estimating values do not exist at the point.</summary>
    Undefined,

    /// <summary>The iteration gave up or reached its cap. Nothing is known about the statistic.</summary>
    Stalled,
}
