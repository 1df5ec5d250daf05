namespace EmpiricalLikelihood;

/// <summary>The result of a test. Immutable.</summary>
public sealed class HypothesisTest
{
    // Formatting a point costs more than a small test, so it waits until the result is printed.
    private readonly Func<string> hypothesis;
    private readonly string procedure;

    internal HypothesisTest(
        Func<string> hypothesis,
        double statistic,
        int degreesOfFreedom,
        double pValue,
        string procedure,
        IReadOnlyList<string> remarks
    )
    {
        (this.hypothesis, this.procedure) = (hypothesis, procedure);
        (Statistic, DegreesOfFreedom, PValue, Remarks) = (statistic, degreesOfFreedom, pValue, remarks);
    }

    /// <summary>−2 log R under the hypothesis.</summary>
    public double Statistic { get; }

    /// <summary>The number of constraints that the hypothesis makes.</summary>
    public int DegreesOfFreedom { get; }

    /// <summary>The probability of a statistic at least this large. A chi-square one is accurate down to 1e-300.</summary>
    public double PValue { get; }

    /// <summary>Reasons to read this result with care; usually none.</summary>
    public IReadOnlyList<string> Remarks { get; }

    /// <inheritdoc/>
    public override string ToString() =>
        Text.WithRemarks(
            Text.Of($"Test of {hypothesis()}: statistic = {Text.Number(Statistic)}, df = {DegreesOfFreedom}, ")
                + $"p-value = {Text.Number(PValue)} ({procedure})",
            Remarks
        );
}
