namespace EmpiricalLikelihood.Tests.Support;

/// <summary>Every call that can be cancelled and reports its progress, each as a likelihood and a question with a printed answer.</summary>
internal static class LongCalls
{
    private static readonly double[][] Rows = Draw.Rows(60, 3, Draw.Source(11).Gaussian);
    private static readonly double[] Values = [.. Rows.Select(row => row[0])];
    private static readonly Dataset Table = Dataset.FromColumns(
        ("y", Values),
        ("a", Rows.Select(row => row[1]).ToArray()),
        ("b", Rows.Select(row => row[2]).ToArray())
    );

    public static IReadOnlyDictionary<string, (Func<Likelihood> Create, Func<Likelihood, object> Ask)> All { get; } =
        new Dictionary<string, (Func<Likelihood>, Func<Likelihood, object>)>
        {
            ["Test"] = (Mean, l => l.Test(0.1)),
            ["Test of a proportion"] = (() => Likelihood.ForProportion(0, 40), l => l.Test(0.1)),
            ["ConfidenceInterval"] = (Mean, l => l.ConfidenceInterval()),
            ["ConfidenceInterval of a quantile"] = (() => Likelihood.ForQuantile(Values, 0.5), l => l.ConfidenceInterval()),
            ["ConfidenceIntervals"] = (Means, l => string.Join(' ', l.ConfidenceIntervals())),
            ["ConfidenceRegion"] = (Means, l => l.ConfidenceRegion()),
            ["Summary"] = (Means, l => l.Summary()),
            ["Summary of one row"] = (Mean, l => l.Summary()),
            ["TestEquality"] = (Means, l => l.TestEquality()),
            ["Compare"] = (Means, l => l.Compare(Comparisons.AllPairs())),
            ["TestTerms"] = (Regression, l => l.TestTerms()),
            ["Predict"] = (Regression, l =>
                string.Join(' ', l.Predict(Dataset.FromColumns(("a", Values[..3]), ("b", Values[3..6]))))
            ),
            ["CaseInfluence"] = (Means, l => string.Join(' ', l.CaseInfluence())),
        };

    /// <summary>Each call, with and without a simulation.</summary>
    public static IEnumerable<object[]> Cases() => All.Keys.SelectMany(name => new object[][] { [name, false], [name, true] });

    public static Likelihood Create(string name, bool isSimulated) =>
        All[name].Create().With(isSimulated ? Calibration.Bootstrap(39) : Calibration.ChiSquare());

    public static string Ask(string name, Likelihood likelihood) => All[name].Ask(likelihood).ToString();

    public static Likelihood Mean() => Likelihood.ForMean(Values);

    public static Likelihood Means() => Likelihood.ForMean(Rows);

    private static Likelihood Regression() => Likelihood.ForLinearRegression(Table, "y ~ a + b");
}
