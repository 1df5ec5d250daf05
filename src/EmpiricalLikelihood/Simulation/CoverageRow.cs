using System.Text.Json.Serialization;

namespace EmpiricalLikelihood;

/// <summary>How one method did at one level. Immutable.</summary>
/// <remarks>
/// Lengths are NaN unless the parameter is a single number. They and the unbounded share are NaN in a study without lengths.
/// </remarks>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed class CoverageRow
{
    internal CoverageRow(StudyDesign design, int index, Tally tally, double replicates)
    {
        (Method, Level) = (design.Methods[index / design.Levels.Length], design.Levels[index % design.Levels.Length]);
        Coverage = tally.Covered / replicates;
        StandardError = Math.Sqrt(Coverage * (1 - Coverage) / replicates);
        UndefinedShare = tally.Undefined / replicates;
        UnboundedShare = design.MeasuresLengths ? tally.Unbounded / replicates : double.NaN;
        (MeanLength, MedianLength) = design.TrueValue.Length == 1 ? tally.Lengths() : (double.NaN, double.NaN);
    }

    /// <summary>The method.</summary>
    public LikelihoodMethod Method { get; }

    /// <summary>The nominal confidence level.</summary>
    public double Level { get; }

    /// <summary>The share of all samples whose region holds the true value.</summary>
    public double Coverage { get; }

    /// <summary>The binomial standard error of <see cref="Coverage"/>.</summary>
    public double StandardError { get; }

    /// <summary>
    /// The share of samples on which the method does not exist, such as singular ones. They count as not covering.
    /// </summary>
    public double UndefinedShare { get; }

    /// <summary>
    /// The share of samples whose interval has an infinite end, or whose region has none along the first parameter's axis.
    /// </summary>
    public double UnboundedShare { get; }

    /// <summary>The mean length of the bounded intervals. That of a set in pieces is their total.</summary>
    public double MeanLength { get; }

    /// <summary>The median length of the intervals, unbounded ones included, to within 0.025%.</summary>
    public double MedianLength { get; }

    /// <inheritdoc/>
    public override string ToString() =>
        Text.Of($"{Method} at {Text.Percent(Level)}: coverage {Coverage:F4} (standard error {StandardError:F4})");

    internal string[] Cells() =>
        [
            Method.ToString(),
            Text.Percent(Level),
            .. new[] { Coverage, StandardError, UndefinedShare, UnboundedShare }.Select(share => Text.Of($"{share:F4}")),
            Text.Number(MeanLength),
            Text.Number(MedianLength),
        ];
}
