#nullable enable

using MathNet.Numerics;

namespace EmpiricalLikelihood.Benchmarks.Stress;

/// <summary>The documented reasons for which data are refused, known by the words of their messages.</summary>
internal static class Refusals
{
    public const string Separation = "separation",
        Undefined = "a function that is NaN, flat or over an endless region",
        NoSolution = "no solution",
        Dependent = "dependent equations, adjusted or joint";

    private static readonly (string Reason, string[] Phrases)[] Documented =
    [
        (Undefined, ["function is ", "own region has no end"]),
        (Separation, ["There is separation"]),
        ("exact fit", ["fits y exactly", "lie on one line,"]),
        (
            "constant data",
            [
                "is constant",
                "are both constant",
                "a linear function of the",
                "the same in every row",
                "is zero; leave",
                "show nothing of its error",
            ]
        ),
        ("too few rows", ["are needed for"]),
        (
            NoSolution,
            ["no solution", "no coefficients were found", "found no theta", "found no finite theta", "runs off to infinity"]
        ),
        ("not identified", ["do not identify", "There is no joint test"]),
        (Dependent, ["The equations are dependent at the estimate", "needs each sample to vary", "needs both successes"]),
    ];

    public static string? Reason(Exception exception) =>
        exception is ArgumentException or NonConvergenceException or NotSupportedException
            ? Documented.FirstOrDefault(entry => entry.Phrases.Any(exception.Message.Contains)).Reason
            : null;
}
