using System.Numerics;

namespace EmpiricalLikelihood.Data;

/// <summary>
/// Multiplies out a formula in the notation of Wilkinson and Rogers (1973), with R's meaning. A term is a set of variables, held as
/// one bit for each. The grammar, with a method a line:
/// <code>
/// formula     = response "~" sum
/// sum         = crossing { ("+" | "-") crossing }
/// crossing    = interaction { "*" interaction }
/// interaction = operand { ":" operand }
/// operand     = "(" sum ")" | ("+" | "-") operand | "0" | "1" | "." | variable
/// </code>
/// </summary>
internal sealed class FormulaParser
{
    /// <summary>Room to write out the most columns that a model can have, with long names.</summary>
    private const int MaxLength = 100_000;

    /// <summary>Each level takes a few frames of the stack.</summary>
    private const int MaxDepth = 50;

    /// <summary>The most terms to form on the way, repeats included. That takes some milliseconds.</summary>
    private const int MaxWork = 200_000;

    private readonly FormulaScanner scanner;
    private readonly Dataset data;
    private readonly Dictionary<Variable, int> bits = [];
    private Variable[] response = [];
    private bool intercept = true;
    private bool isRemoving;
    private int depth,
        work;

    private FormulaParser(string text, Dataset data) => (scanner, this.data) = (new(text), data);

    public static Formula Parse(string text, Dataset data) =>
        text.Length <= MaxLength
            ? new FormulaParser(text, data).Whole()
            : throw Formula.Refusal(Text.Of($"has {text.Length} characters, but the limit is {MaxLength}."));

    private static bool Has(BigInteger term, int bit) => !(term >> bit).IsEven;

    private Formula Whole()
    {
        response = Response();
        scanner.Expect(
            '~',
            " A formula is like \"y ~ x + z\". For a transformation of the response, add a column with Dataset.With."
        );
        List<BigInteger> terms = Sum();
        if (!scanner.IsAtEnd)
            throw scanner.Unexpected("one of + - * : or the end");

        Variable[] variables = [.. bits.OrderBy(pair => pair.Value).Select(pair => pair.Key)];
        ILookup<bool, Variable[]> products = terms
            .Select(term => variables.Where((_, bit) => Has(term, bit)).ToArray())
            .OrderBy(term => term.Length)
            .ToLookup(term => term is [{ Role: Role.Offset }]);
        foreach (Variable variable in products[false].SelectMany(term => term))
        {
            if (variable.Role == Role.Offset)
            {
                throw Formula.Refusal(
                    $"has the offset {Text.Quote(variable.Column)} in an interaction, but an offset can only be added."
                );
            }
            if (IsResponse(variable.Column))
                throw Formula.Refusal($"has {Text.Quote(variable.Column)} both as its response and as a predictor.");
        }
        return new(response, intercept, [.. products[false]], [.. products[true].Select(term => term[0].Column)]);
    }

    private Variable[] Response()
    {
        if (!scanner.TakeCall("cbind"))
            return [scanner.TakeCall("factor") ? Argument(Role.Factor) : Column(Role.Plain)];
        const string Advice =
            " cbind takes a column of successes and one of failures. If you have totals, add a column with Dataset.With.";
        Variable successes = Column(Role.Plain);
        scanner.Expect(',', Advice);
        Variable failures = Column(Role.Plain);
        scanner.Expect(')', Advice);
        return [successes, failures];
    }

    private List<BigInteger> Sum()
    {
        List<BigInteger> terms = Crossing();
        var present = new HashSet<BigInteger>(terms);
        while (true)
        {
            if (scanner.Take('+'))
            {
                terms.AddRange(Crossing().Where(present.Add));
                CheckCount(terms);
            }
            else if (scanner.Take('-'))
            {
                present.ExceptWith(Removed(Crossing));
                terms = Distinct(terms.Where(present.Contains));
            }
            else
            {
                return terms;
            }
        }
    }

    private List<BigInteger> Crossing()
    {
        List<BigInteger> terms = Interaction();
        while (scanner.Position is var position && scanner.Take('*'))
        {
            List<BigInteger> others = Interaction();
            terms = Distinct(terms.Concat(others).Concat(Products(terms, others, position, "*")));
        }
        return terms;
    }

    private List<BigInteger> Interaction()
    {
        List<BigInteger> terms = Operand();
        while (scanner.Position is var position && scanner.Take(':'))
            terms = Distinct(Products(terms, Operand(), position, ":"));
        return terms;
    }

    private List<BigInteger> Operand()
    {
        if (++depth > MaxDepth)
        {
            throw Formula.Refusal(
                Text.Of($"is nested more than {MaxDepth} deep at position {scanner.Position} (counted from 0).")
            );
        }
        List<BigInteger> terms = [];
        if (scanner.Take('('))
        {
            terms = Sum();
            scanner.Expect(')');
        }
        else if (scanner.Take('+'))
        {
            terms = Operand();
        }
        else if (scanner.Take('-'))
        {
            Removed(Operand);
        }
        else if (scanner.Take("1") is var isOne && (isOne || scanner.Take("0")))
        {
            intercept = isOne != isRemoving;
        }
        else
        {
            terms = Distinct(Variables().Select(Term));
        }
        depth--;
        return terms;
    }

    private IEnumerable<Variable> Variables()
    {
        int position = scanner.Position;
        if (scanner.Take("."))
            return data.ColumnNames.Where(name => !IsResponse(name)).Select(name => new Variable(name, Role.Plain));
        if (!scanner.TakeCall("offset"))
            return [scanner.TakeCall("factor") ? Argument(Role.Factor) : Column(Role.Plain)];
        return isRemoving
            ? throw FormulaScanner.Refusal(position, "offset(", "after a minus, but an offset can only be added.")
            : [Argument(Role.Offset)];
    }

    private Variable Argument(Role role)
    {
        Variable variable = Column(role);
        scanner.Expect(')');
        return variable;
    }

    private Variable Column(Role role)
    {
        int position = scanner.Position;
        string name = scanner.TakeName();
        return data.Has(name)
            ? new(name, role)
            : throw FormulaScanner.Refusal(
                position,
                name,
                $"but there is no such column.{Spelling.Suggest(name, data.ColumnNames)}{QuotingAdvice(name)}"
            );
    }

    private string QuotingAdvice(string name) =>
        data.ColumnNames.FirstOrDefault(whole =>
            whole.Length > name.Length
            && whole.StartsWith(name, StringComparison.Ordinal)
            && !char.IsLetterOrDigit(whole[name.Length])
            && whole[name.Length] is not ('_' or '.')
        )
            is { } meant
            ? $" A name such as {Text.Quote(meant)} goes in `back quotes`."
            : "";

    private bool IsResponse(string column) => Array.Exists(response, variable => variable.Column == column);

    private BigInteger Term(Variable variable)
    {
        if (!bits.TryGetValue(variable, out int bit))
            bits.Add(variable, bit = bits.Count);
        return BigInteger.One << bit;
    }

    /// <summary>Reads terms that are taken away, among which 1 and 0 change places.</summary>
    private List<BigInteger> Removed(Func<List<BigInteger>> read)
    {
        isRemoving = !isRemoving;
        List<BigInteger> terms = read();
        isRemoving = !isRemoving;
        return terms;
    }

    private static IEnumerable<BigInteger> Products(
        List<BigInteger> terms,
        List<BigInteger> others,
        int position,
        string symbol
    ) =>
        terms.Count > 0 && others.Count > 0
            ? terms.SelectMany(term => others.Select(other => term | other))
            : throw FormulaScanner.Refusal(position, symbol, "which needs a column on each side.");

    /// <summary>Stops as soon as there are too many, since a few crossings can make billions.</summary>
    private List<BigInteger> Distinct(IEnumerable<BigInteger> terms)
    {
        var (seen, distinct) = (new HashSet<BigInteger>(), new List<BigInteger>());
        foreach (BigInteger term in terms)
        {
            if (seen.Add(term))
                distinct.Add(term);
            if (++work > MaxWork)
            {
                throw Formula.Refusal(
                    Text.Of(
                        $"multiplies out to more than {MaxWork} terms, repeats included, by position {scanner.Position} (counted from 0)."
                    )
                );
            }
            CheckCount(distinct);
        }
        return distinct;
    }

    private void CheckCount(List<BigInteger> terms)
    {
        if (terms.Count > Guard.MaxDimension)
        {
            throw Formula.Refusal(
                Text.Of(
                    $"has too many terms by position {scanner.Position} (counted from 0): the limit is {Guard.MaxDimension} columns."
                )
            );
        }
    }
}
