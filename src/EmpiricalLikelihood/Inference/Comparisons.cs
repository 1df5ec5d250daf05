namespace EmpiricalLikelihood;

/// <summary>Which contrasts of a likelihood's parameters to make at once. Immutable.</summary>
public sealed class Comparisons
{
    /// <summary>Each contrast is a search of its own and a row of a table, and all pairs of 400 groups are fewer.</summary>
    private const int MaxContrasts = 100_000;

    private readonly Func<IReadOnlyList<string>, IEnumerable<(string Name, double[] Contrast)>> contrasts;

    private Comparisons(Func<IReadOnlyList<string>, IEnumerable<(string, double[])>> contrasts) => this.contrasts = contrasts;

    /// <summary>The term whose levels take the place of the parameters, if any.</summary>
    internal string? Term { get; private init; }

    /// <summary>θⱼ − θᵢ for every pair i &lt; j, in order.</summary>
    public static Comparisons AllPairs() => new(names => Pairs(names, names.Count));

    /// <summary>θⱼ − θ₀ for every other j, as for treatments against a control that comes first.</summary>
    public static Comparisons AgainstFirst() => new(names => Pairs(names, 1));

    /// <summary>Every parameter as it is, so that their intervals hold all at once.</summary>
    public static Comparisons Each() => new(names => names.Select((name, j) => (name, Vectors.Axis(names.Count, j))));

    /// <summary>Your own contrasts, which need not be independent.</summary>
    /// <param name="contrasts">One row of coefficients a contrast, with one for each parameter.</param>
    public static Comparisons Of(double[][] contrasts)
    {
        WeightedRows rows = InputReader.Read(contrasts, nameof(contrasts));
        double[][] copy = [.. contrasts.Select(row => row.ToArray())];
        if (Array.FindIndex(copy, row => Array.TrueForAll(row, c => c == 0)) is var zero and >= 0)
            throw Failure.Argument(nameof(contrasts), $"In contrasts, row {zero} (counted from 0) is zero.");
        return new(names =>
            names.Count == rows.Dimension
                ? copy.Select(row => (Text.Combination(row, names), row))
                : throw Refusal($"has contrasts of length {rows.Dimension}, but there are {names.Count} parameters or levels.")
        );
    }

    /// <summary>Every pair of a term's levels, on the scale of the linear predictor.</summary>
    /// <param name="term">A category in a formula, or an interaction of categories, whose levels are then their combinations.</param>
    public static Comparisons AllPairs(string term) => AllPairs().Within(term);

    /// <summary>Each of a term's levels against its baseline, on the scale of the linear predictor.</summary>
    /// <inheritdoc cref="AllPairs(string)" path="/param"/>
    public static Comparisons AgainstFirst(string term) => AgainstFirst().Within(term);

    /// <summary>Your own contrasts of a term's levels, on the scale of the linear predictor.</summary>
    /// <param name="contrasts">One row of coefficients a contrast, with one for each level, the baseline first.</param>
    /// <param name="term">As for <see cref="AllPairs(string)"/>.</param>
    public static Comparisons Of(double[][] contrasts, string term) => Of(contrasts).Within(term);

    /// <summary>The contrasts of parameters with these names.</summary>
    internal (string Name, double[] Contrast)[] For(IReadOnlyList<string> names)
    {
        (string, double[])[] all = [.. contrasts(names).Take(MaxContrasts + 1)];
        return all.Length == 0 ? throw Refusal($"has no pair to compare, since there is only one parameter.")
            : all.Length > MaxContrasts ? throw TooMany()
            : all;
    }

    private Comparisons Within(string term) => new(contrasts) { Term = Guard.NotNull(term, nameof(term)) };

    private static IEnumerable<(string, double[])> Pairs(IReadOnlyList<string> names, int firsts)
    {
        if (firsts * (2L * names.Count - firsts - 1) / 2 > MaxContrasts)
            throw TooMany();
        for (int i = 0; i < firsts; i++)
        {
            for (int j = i + 1; j < names.Count; j++)
            {
                double[] contrast = Vectors.Axis(names.Count, j);
                contrast[i] = -1;
                yield return (Text.Combination([1, -1], [names[j], names[i]]), contrast);
            }
        }
    }

    private static ArgumentException TooMany() => Refusal($"has more than {MaxContrasts} contrasts.");

    private static ArgumentException Refusal(FormattableString reason) => new($"comparisons {Text.Of(reason)}", "comparisons");
}
