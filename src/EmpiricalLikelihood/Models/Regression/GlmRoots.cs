namespace EmpiricalLikelihood.Models;

/// <summary>How many roots a family's equations have under a link, as the weights on the rows vary.</summary>
internal enum GlmRoots
{
    /// <summary>The quasi-likelihood is concave, and if it has a maximum under some weights then it has one under all.</summary>
    One,

    /// <summary>It is concave, but linear in the rows whose response is at the end of its range, so weights can leave it unbounded.</summary>
    AtMostOne,

    /// <summary>It is not concave.</summary>
    Several,
}
