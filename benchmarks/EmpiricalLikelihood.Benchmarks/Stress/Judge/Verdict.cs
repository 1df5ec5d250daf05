#nullable enable

namespace EmpiricalLikelihood.Benchmarks.Stress;

/// <summary>How a problem ended. It is counted under the last of these that it shows.</summary>
internal enum Finding
{
    Right,

    /// <summary>A hard problem was refused for a documented reason.</summary>
    Refused,

    /// <summary>An answer missed, but had a remark of the search's doubts.</summary>
    Remarked,

    /// <summary>With no such remark, a variation changed an answer, an end was too long, or the estimate was wrong.</summary>
    OtherInSilence,

    /// <summary>With no such remark, the independent search got beyond the set.</summary>
    ShortInSilence,

    Exception,
}

/// <param name="Finding">The worst that was found.</param>
/// <param name="Detail">The numbers or the message, in one line.</param>
/// <param name="Seconds">The longest that the library took over one variation's fit, interval and tests.</param>
/// <param name="WasSearched">Whether the independent search could run.</param>
/// <param name="HasDoubt">Whether the interval had a remark of the search's doubts, rightly or not.</param>
internal sealed record Verdict(
    Finding Finding,
    string Detail = "",
    double Seconds = 0,
    bool WasSearched = false,
    bool HasDoubt = false
);
