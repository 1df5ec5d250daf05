using EmpiricalLikelihood.Inference;

namespace EmpiricalLikelihood;

/// <summary>The values of one parameter that a test does not reject. Immutable.</summary>
public sealed class ConfidenceInterval
{
    private readonly string procedure;

    internal ConfidenceInterval(double lower, double upper, double level, double estimate, Procedure procedure)
    {
        (Lower, Upper) = lower <= upper ? (lower, upper) : (double.NaN, double.NaN);
        (Level, Estimate, Remarks, this.procedure) = (level, estimate, procedure.Remarks, procedure.Label);
    }

    /// <summary>The lower end; −∞ if there is none; NaN if the interval is empty.</summary>
    public double Lower { get; }

    /// <summary>The upper end; +∞ if there is none; NaN if the interval is empty.</summary>
    public double Upper { get; }

    /// <summary>The confidence level.</summary>
    public double Level { get; }

    /// <summary>The parameter's estimate.</summary>
    public double Estimate { get; }

    /// <summary>Whether the known parameter space cuts the whole interval away.</summary>
    public bool IsEmpty => double.IsNaN(Lower);

    /// <summary>Reasons to read this result with care; usually none.</summary>
    public IReadOnlyList<string> Remarks { get; }

    /// <summary>The ends, to the digits that the width calls for.</summary>
    internal string Ends =>
        IsEmpty
            ? "empty"
            : $"{(Doubles.IsFinite(Lower) ? '[' : '(')}{Format(Lower)}, {Format(Upper)}{(Doubles.IsFinite(Upper) ? ']' : ')')}";

    /// <summary>Whether a value is between the ends, inclusive.</summary>
    /// <param name="theta">The value.</param>
    public bool Contains(double theta) => Lower <= theta && theta <= Upper;

    /// <inheritdoc/>
    public override string ToString() =>
        Text.WithRemarks(
            $"{Text.Percent(Level)} confidence interval: {Ends}, estimate {Format(Estimate)} ({procedure})",
            Remarks
        );

    internal string Format(double value) => Text.Number(value, Text.DigitsFor(value, Upper - Lower));
}
