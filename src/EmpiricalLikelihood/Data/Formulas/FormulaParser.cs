using System.Globalization;
using System.Numerics;

namespace EmpiricalLikelihood.Data;

/// <summary>
/// Multiplies out a formula in the notation of Wilkinson and Rogers (1973), with R's meaning. A term is a set of variables, held as
/// one bit for each. The grammar, with a method a line:
/// <code>
/// formula     = response "~" sum [ "|" column ]
/// sum         = crossing { ("+" | "-") crossing }
/// crossing    = interaction { ("*" | "/") interaction }
/// interaction = power { ":" power }
/// power       = operand [ "^" number ]
/// operand     = "(" sum ")" | ("+" | "-") operand | "0" | "1" | "." | variable
/// </code>
/// </summary>
internal sealed class FormulaParser
{
    /// <summary>Room to write out the most columns that a model can have, with long names.</summary>
    private const int MaxLength = 100_000;

    /// <summary>The most terms to form on the way, repeats included. That takes some milliseconds.</summary>
    private const int MaxWork = 200_000;

    private const string CbindAdvice =
            " cbind takes a column of successes and one of failures. If you have totals, write I(total - successes).",
        SurvAdvice = " Write Surv(time, event) or Surv(entry, exit, event), with an event column that is Boolean, or 1 and 0.";

    private readonly FormulaScanner scanner;
    private readonly ExpressionParser expressions;
    private readonly Dataset data;
    private readonly Dictionary<Variable, int> bits = [];
    private Variable[] response = [];
    private bool intercept = true;
    private bool isRemoving;
    private int work;
    private string? remark;

    private FormulaParser(string text, Dataset data)
    {
        (scanner, this.data) = (new(text), data);
        expressions = new(scanner, Column);
    }

    private string Place => Text.Of($"position {scanner.Position} (counted from 0)");

    public static Formula Parse(string text, Dataset data) =>
        text.Length <= MaxLength
            ? new FormulaParser(text, data).Whole()
            : throw Formula.Refusal($"has {text.Length} characters, but the limit is {MaxLength}.");

    private static bool Has(BigInteger term, int bit) => !(term >> bit).IsEven;

    private Formula Whole()
    {
        bool isSurvival = scanner.TakeCall("Surv");
        response =
            isSurvival ? Arguments(SurvAdvice, most: 3)
            : scanner.TakeCall("cbind") ? Arguments(CbindAdvice, most: 2)
            : [Variable()];
        scanner.Expect('~', " A formula is like \"y ~ x + z\". Arithmetic in the response goes inside I( ).");
        List<BigInteger> terms = Sum();
        string? absorbed = scanner.Take('|') ? Column() : null;
        if (!scanner.IsAtEnd && absorbed is null)
            throw scanner.Unexpected("one of + - * / : ^ | or the end");
        const string Advice =
            " Only one column can be absorbed: put others before the bar, as factor(x). For instruments, use ForEquations.";
        if (!scanner.IsAtEnd)
            throw scanner.Unexpected("the end", Advice);

        Variable[] variables = [.. bits.OrderBy(pair => pair.Value).Select(pair => pair.Key)];
        ILookup<bool, Variable[]> products = terms
            .Select(term => variables.Where((_, bit) => Has(term, bit)).ToArray())
            .Where(term => term is not [{ Role: not Role.Offset } only] || only.Column != absorbed)
            .OrderBy(term => term.Length)
            .ToLookup(term => term is [{ Role: Role.Offset }]);
        foreach (Variable variable in products[false].SelectMany(term => term))
        {
            string name = Text.Quote(variable.Column);
            if (variable.Role == Role.Offset)
                throw Formula.Refusal($"has the offset {name} in an interaction, but an offset can only be added.");
            if (Array.Exists(response, own => own.Column == variable.Column))
                throw Formula.Refusal($"has {name} both as its response and as a predictor.");
        }
        intercept &= absorbed is null && !isSurvival;
        return new(response, intercept, [.. products[false]], [.. products[true].Select(term => term[0])])
        {
            Absorbed = absorbed,
            IsSurvival = isSurvival,
            Remark = remark,
        };
    }

    /// <summary>Two or more variables between commas, and the closing bracket.</summary>
    private Variable[] Arguments(string advice, int most)
    {
        List<Variable> parts = [expressions.Read(Role.Plain)];
        scanner.Expect(',', advice);
        do parts.Add(expressions.Read(Role.Plain));
        while (parts.Count < most && scanner.Take(','));
        scanner.Expect(')', advice);
        return [.. parts];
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
        while (scanner.Position is var position && scanner.Take('*') is var isCrossed && (isCrossed || scanner.Take('/')))
        {
            List<BigInteger> others = Interaction();
            remark ??=
                !isCrossed && IsOneNumber(terms) && IsOneNumber(others)
                    ? "In a formula, x/z means x + x:z. For the quotient, write I(x/z)."
                    : null;
            List<BigInteger> outer = isCrossed || terms.Count == 0 ? terms : [terms.Aggregate((all, term) => all | term)];
            IEnumerable<BigInteger> products = Products(outer, others, position, isCrossed ? "*" : "/");
            terms = Distinct(terms.Concat(isCrossed ? others : []).Concat(products));
        }
        return terms;
    }

    private List<BigInteger> Interaction()
    {
        List<BigInteger> terms = Power();
        while (scanner.Position is var position && scanner.Take(':'))
            terms = Distinct(Products(terms, Power(), position, ":"));
        return terms;
    }

    /// <summary>A power crosses terms with themselves, which adds nothing once all of them are in one.</summary>
    private List<BigInteger> Power()
    {
        List<BigInteger> bases = scanner.Nested(Operand),
            terms = bases;
        if (scanner.Position is var position && !scanner.Take('^'))
            return terms;
        const string Fault = "which needs a whole number from 1. For a power of a column, write I(x^2).";
        if (!int.TryParse(scanner.TakeNumber(), NumberStyles.None, CultureInfo.InvariantCulture, out int power) || power < 1)
            throw FormulaScanner.Refusal(position, "^", Fault);

        remark ??= IsOneNumber(bases)
            ? "In a formula, x^2 crosses x with itself, and so is just x. For the square, write I(x^2)."
            : null;
        for (int k = 1; k < Math.Min(power, bases.Count); k++)
            terms = Distinct(Products(bases, terms, position, "^"));
        return terms;
    }

    private bool IsOneNumber(List<BigInteger> terms) =>
        terms is [var term]
        && bits.Any(pair =>
            term == BigInteger.One << pair.Value
            && pair.Key.Role == Role.Plain
            && (pair.Key.Expression is not null || data.KindOf(pair.Key.Column) == ColumnKind.Number)
        );

    private List<BigInteger> Operand()
    {
        if (scanner.Take('('))
            return Closed(Sum());
        if (scanner.Take('+'))
            return Power();
        if (scanner.Take('-'))
            Removed(Power);
        else if (scanner.Take("1") is var isOne && (isOne || scanner.Take("0")))
            intercept = isOne != isRemoving;
        else
            return Distinct(Variables().Select(Term));
        return [];
    }

    private IEnumerable<Variable> Variables()
    {
        int position = scanner.Position;
        if (scanner.Take("."))
            return data.ColumnNames.Where(name => !IsResponse(name)).Select(name => new Variable(name, Role.Plain));
        if (!scanner.TakeCall("offset"))
            return [Variable()];
        return isRemoving
            ? throw FormulaScanner.Refusal(position, "offset(", "after a minus, but an offset can only be added.")
            : [Closed(expressions.Read(Role.Offset, isEnclosed: true))];
    }

    private Variable Variable() => scanner.TakeCall("factor") ? new(Closed(Column()), Role.Factor) : expressions.Read(Role.Plain);

    private T Closed<T>(T argument)
    {
        scanner.Expect(')');
        return argument;
    }

    private string Column()
    {
        int position = scanner.Position;
        string name = scanner.TakeName();
        if (data.Has(name))
            return name;
        throw FormulaScanner.Refusal(position, name, $"but there is no such column.{data.Suggest(name)}{QuotingAdvice(name)}");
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

    private bool IsResponse(string column) => Array.Exists(response, variable => variable.Sources.Contains(column));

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

    private static IEnumerable<BigInteger> Products(List<BigInteger> left, List<BigInteger> right, int position, string symbol) =>
        left.Count > 0 && right.Count > 0
            ? left.SelectMany(term => right.Select(other => term | other))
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
                throw Formula.Refusal($"multiplies out to more than {MaxWork} terms, repeats included, by {Place}.");
            CheckCount(distinct);
        }
        return distinct;
    }

    private void CheckCount(List<BigInteger> terms)
    {
        if (terms.Count > Guard.MaxDimension)
            throw Formula.Refusal($"has too many terms by {Place}: the limit is {Guard.MaxDimension} columns.");
    }
}
