namespace EmpiricalLikelihood.Models;

/// <summary>How the weights can move a sample's parameter from its estimate.</summary>
internal enum Variation
{
    /// <summary>Smoothly, in every direction.</summary>
    Smooth,

    /// <summary>From one data value to the next, as a quantile.</summary>
    Steps,

    /// <summary>Only up, as a proportion with no successes.</summary>
    Upward,

    /// <summary>Only down.</summary>
    Downward,

    /// <summary>Not at all, as the mean of a constant group.</summary>
    None,
}
