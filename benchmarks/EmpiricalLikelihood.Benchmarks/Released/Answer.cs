#nullable enable
using System.Text.Json.Serialization;

namespace EmpiricalLikelihood.Benchmarks.Released;

/// <summary>What one build says to one question. It has one of a set, a test, a point and an error.</summary>
internal sealed record Answer(string Question)
{
    /// <summary>The value tested, or the direction followed.</summary>
    public double[]? At { get; init; }

    /// <summary>The estimate, then the ends of each piece.</summary>
    public double[]? Set { get; init; }

    /// <summary>The statistic and the p-value.</summary>
    public double[]? Test { get; init; }

    /// <summary>A point of a region's boundary, less the estimate.</summary>
    public double[]? Point { get; init; }

    /// <summary>The type of the exception.</summary>
    public string? Error { get; init; }

    /// <summary>Only the count is frozen, so that rewording a remark does not make it new.</summary>
    public int Remarks { get; init; }

    /// <summary>The remarks, or the exception with its stack.</summary>
    [JsonIgnore]
    public string Detail { get; init; } = "";

    public override string ToString() =>
        (
            Error
            ?? (
                Set is not null ? $"{Set[0]:G8} in {string.Join(" ", Set[1..].Chunk(2).Select(List))}"
                : Test is not null ? $"{Test[0]:G8} (p {Test[1]:G2})"
                : List(Point!)
            )
        ) + (Remarks > 0 ? $" with {Remarks} remark(s)" : "");

    public static string List(double[] values) => $"[{string.Join(", ", values.Select(value => $"{value:G8}"))}]";
}
