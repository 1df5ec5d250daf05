using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace EmpiricalLikelihood.Tests.Support;

internal static class Closeness
{
    public static void ShouldBeNear(
        this double actual,
        double expected,
        double relative,
        double absolute = 0,
        string because = ""
    )
    {
        if (double.IsInfinity(expected))
            actual.Should().Be(expected, because);
        else
            actual.Should().BeApproximately(expected, relative * Math.Abs(expected) + absolute, because);
    }

    public static void ShouldBeNear(
        this IEnumerable<double> actual,
        IEnumerable<double> expected,
        double relative,
        double absolute = 0
    )
    {
        actual.Should().HaveSameCount(expected);
        foreach (var (a, e) in actual.Zip(expected))
            a.ShouldBeNear(e, relative, absolute);
    }

    /// <summary>Each end within a share of the width, plus its own rounding.</summary>
    public static void ShouldBeNear(this ConfidenceInterval actual, double lower, double upper, double share)
    {
        double allowed = double.IsFinite(upper - lower) ? share * (upper - lower) : 0;
        actual.Lower.ShouldBeNear(lower, 2.3e-16, allowed);
        actual.Upper.ShouldBeNear(upper, 2.3e-16, allowed);
    }

    public static void ShouldBeNear(this ConfidenceInterval actual, ConfidenceInterval expected, double share) =>
        actual.ShouldBeNear(expected.Lower, expected.Upper, share);
}

/// <summary>Values computed independently of the library. Each data set carries its source.</summary>
internal static class ReferenceFile
{
    private static readonly JsonSerializerOptions Options = new()
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    public static JsonArray Read(string name) =>
        JsonNode.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Reference", name))).AsArray();

    public static T As<T>(this JsonNode node) => node.Deserialize<T>(Options);
}
