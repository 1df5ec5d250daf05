namespace EmpiricalLikelihood;

/// <summary>One row of a <see cref="TermTable"/>. Immutable.</summary>
public sealed class TermTest
{
    private readonly string? absence;

    internal TermTest(string name, HypothesisTest? test, string? absence = null) =>
        (Name, Test, this.absence) = (name, test, absence);

    /// <summary>The term's name, such as "Drug" or "Drug:Age".</summary>
    public string Name { get; }

    /// <summary>The test that all its coefficients are zero. Null if they have no joint test, as when a level has only one row.</summary>
    public HypothesisTest? Test { get; }

    /// <summary>The test's remarks, or the reason why there is no test.</summary>
    public IReadOnlyList<string> Remarks => Test?.Remarks ?? [absence!];

    /// <inheritdoc/>
    public override string ToString() => Text.Printable(string.Join("  ", Cells()));

    internal string[] Cells() => Test is null ? [Name] : [Name, Text.Number(Test.DegreesOfFreedom), .. Test.Cells()];
}
