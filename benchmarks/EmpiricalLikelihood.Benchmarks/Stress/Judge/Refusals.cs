#nullable enable

using MathNet.Numerics;

namespace EmpiricalLikelihood.Benchmarks.Stress;

/// <summary>The documented reasons for which hard problems are refused, known by the words of their messages.</summary>
internal static class Refusals
{
    private static readonly string[] NoRoot =
    [
        "There is separation",
        "no solution",
        "no coefficients were found",
        "found no theta",
        "found no finite theta",
        "runs off to infinity",
    ];

    private static readonly string[] DegenerateData =
    [
        "fits y exactly",
        "lie on one line,",
        "is constant",
        "are both constant",
        "a linear function of the",
        "the same in every row",
        "is zero; leave",
        "show nothing of its error",
        "are needed for",
        "do not identify",
    ];

    private static readonly string[] NoAnswer = ["function is ", "The adjusted likelihood may have no minimum"];

    /// <param name="exception">What the library threw.</param>
    /// <param name="isOfFit">Whether it came from a factory, which alone may refuse the data.</param>
    /// <param name="hasRoot">Whether an independent refit finds an estimate.</param>
    public static bool IsDocumented(Exception exception, bool isOfFit, Func<bool> hasRoot)
    {
        bool Says(string[] phrases) =>
            exception is ArgumentException or NonConvergenceException && phrases.Any(exception.Message.Contains);
        return exception is NotSupportedException
            || Says(NoAnswer)
            || (isOfFit && (Says(DegenerateData) || (Says(NoRoot) && !hasRoot())));
    }
}
