namespace EmpiricalLikelihood.Data;

/// <summary>Decides which columns a formula's terms have, by the rules of Chambers and Hastie (1992) that R follows.</summary>
internal static class TreatmentCoding
{
    /// <summary>
    /// A category goes without its baseline in a term if the rest of that term is within an earlier one, or is the intercept. With no
    /// intercept, the first category keeps its baseline in its stead.
    /// </summary>
    /// <param name="formula">The terms.</param>
    /// <param name="levels">Gives a category's levels, or null for a number.</param>
    public static Coding[][] Of(Formula formula, Func<Variable, string[]?> levels)
    {
        Coding[][] terms =
        [
            .. formula.Terms.Select((term, t) => Array.ConvertAll(term, variable => Code(variable, term, formula.Terms.Take(t)))),
        ];
        bool hasIntercept = formula.Intercept || formula.HasImplicitIntercept;
        if (!hasIntercept && Array.Find(terms, term => Array.Exists(term, IsCategory)) is { } first)
        {
            int k = Array.FindIndex(first, IsCategory);
            first[k] = first[k] with { HasBaseline = false };
        }
        return terms;

        Coding Code(Variable variable, Variable[] term, IEnumerable<Variable[]> earlier)
        {
            bool IsRestWithin(Variable[] other) => Array.TrueForAll(term, part => part == variable || other.Contains(part));
            string[]? own = levels(variable);
            return new(variable, own, own is not null && (term.Length == 1 || earlier.Any(IsRestWithin)));
        }
    }

    /// <summary>
    /// Numbers the cells' coefficients. Those rules can leave a term columns that repeat others on any data, as a:b has beside an
    /// intercept. R's coefficient for each is NA, and here it has none.
    /// </summary>
    public static ModelTerm[] Number(Coding[][] terms, Formula formula)
    {
        // A term spans one effect for each subset of its categories that keep their baselines, taken with all its other variables.
        HashSet<HashSet<Variable>> spanned = new(HashSet<Variable>.CreateSetComparer());
        if (formula.Intercept || formula.HasImplicitIntercept)
            spanned.Add([]);
        int count = formula.Intercept ? 1 : 0;
        return Array.ConvertAll(terms, term =>
        {
            int[] coefficients = [.. ModelTerm.Cells(term).Select(cell => IsRedundant(term, cell, spanned) ? -1 : count++)];
            spanned.UnionWith(Effects(term, _ => true));
            return new ModelTerm(term, coefficients);
        });
    }

    private static bool IsCategory(Coding coding) => coding.Levels is not null;

    /// <summary>A category's last level is its total less the others, so such a cell adds only the effects of its other categories.</summary>
    private static bool IsRedundant(Coding[] term, int[] cell, HashSet<HashSet<Variable>> spanned) =>
        Effects(term, k => cell[k] < term[k].Levels!.Length - 1).All(spanned.Contains);

    private static IEnumerable<HashSet<Variable>> Effects(Coding[] term, Func<int, bool> mayVary)
    {
        bool[] isOptional = Array.ConvertAll(term, coding => IsCategory(coding) && !coding.HasBaseline);
        return Grid.Of(term.Select((_, k) => isOptional[k] && mayVary(k) ? 2 : 1))
            .Select(choice => new HashSet<Variable>(
                term.Where((_, k) => !isOptional[k] || choice[k] == 1).Select(coding => coding.Variable)
            ));
    }
}
