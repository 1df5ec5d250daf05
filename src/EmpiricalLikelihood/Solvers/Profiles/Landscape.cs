namespace EmpiricalLikelihood.Solvers;

/// <summary>What is known about the original statistic as a function of all the parameters.</summary>
internal enum Landscape
{
    /// <summary>Nothing.</summary>
    Unknown,

    /// <summary>
    /// Weights determine the parameters continuously. A region is then the image of a convex set of weights, so it is
    /// connected and the profile of one parameter rises on each side. A profile can still have local minima.
    /// </summary>
    Connected,

    /// <summary>Convex, so that a local minimum is the minimum.</summary>
    Convex,
}
