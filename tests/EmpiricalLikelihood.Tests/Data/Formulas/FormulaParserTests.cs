using System.Globalization;

namespace EmpiricalLikelihood.Tests.Data;

public class FormulaParserTests
{
    private static readonly Dataset Table = FormulaReferenceTests.Table;

    private static readonly string[] Symbols =
    [
        .. "y x z a b flag dose won . 0 1 2 1.5 ~ + + - * : : ( ( ) ) , ^ / | %in% ` ' \" \\ { \0 \n \ud83d é".Split(' '),
        "`body mass`",
        "factor(",
        "offset(",
        "cbind(",
        "log(",
        "I(",
        "sqrt(",
        "1e-3",
        " ",
    ];

    [Fact]
    public void AnyStringGivesAModelOrAnArgumentException()
    {
        Random random = Draw.Source(14);
        string Next() =>
            (random.Next(4) == 0 ? "" : "y ~ ") + (random.Next(3) == 0 ? Jumble(random) : Mutate(random, Expression(random, 3)));
        Exception[] outcomes =
        [
            .. Enumerable
                .Range(0, 4000)
                .Select(_ => Next())
                .Select(text => Record.Exception(() => Likelihood.ForLinearRegression(Table, text))),
        ];

        outcomes.Where(outcome => outcome is not null).Should().AllBeOfType<ArgumentException>();
        outcomes.OfType<ArgumentException>().Select(error => error.ParamName).Distinct().Should().BeSubsetOf(["formula", "data"]);
        outcomes.Count(outcome => outcome is null).Should().BeGreaterThan(500);
    }

    [Theory]
    [InlineData("y ~ sin(x)", "*\"sin(\" at position 4 *add a column*")]
    [InlineData("y ~ x^1.5", "*\"^\" at position 5 *I(x^2)*")]
    [InlineData("y ~ I(x > 0)", "*\">\" at position 8 *")]
    [InlineData("y ~ log(z, 2)", "*\",\" at position 9 *")]
    [InlineData("y ~ x + z | z + dose", "*position 14 *instruments*")]
    [InlineData("y ~ x + (1 | a)", "*\"|\" at position 11 *use ClusteredBy*")]
    [InlineData("y ~ as.factor(a)", "*\"as.factor(\" at position 4 *Write factor(x)*")]
    [InlineData("y ~ 2 * x", "*\"2\" at position 4 *")]
    [InlineData("y ~ x:1", "*\":\" at position 5 *a column on each side*")]
    [InlineData("y ~ (x + z", "*ends at position 10 *\")\" is needed*")]
    [InlineData("y ~ `x", "*position 4 *no other back quote*")]
    [InlineData("y + x", "*position 2 *\"~\" is needed*")]
    [InlineData("", "*ends at position 0 *")]
    [InlineData("y ~ x + Does", "*\"Does\" at position 8 *nearest is \"dose\"*")]
    [InlineData("y ~ body mass", "*\"body mass\" goes in `back quotes`*")]
    [InlineData("y ~ x + y", "*\"y\" both as its response and as a predictor*")]
    [InlineData("y ~ x:offset(z)", "*offset \"z\" in an interaction*")]
    [InlineData("y ~ x - offset(z)", "*position 8 *can only be added*")]
    [InlineData("y ~ 0", "*no coefficient*")]
    [InlineData("cbind(s, f) ~ x", "*GlmFamily.Binomial()*")]
    [InlineData("cbind(s, count - s) ~ x", "*position 15 *If you have totals*")]
    public void WhatIsNoFormulaIsRefusedWithItsPlace(string formula, string message) =>
        BadInputTests.Refused("formula", message, () => Likelihood.ForLinearRegression(Table, formula));

    [Fact]
    public void AValueOutsideAFunctionsDomainIsRefusedByItsRow()
    {
        var fit = Likelihood.ForLinearRegression(Table, "y ~ log(z - 0.5)");
        BadInputTests.Refused("data", "*sqrt(x)*at row*sqrt(-*", () => Likelihood.ForLinearRegression(Table, "y ~ sqrt(x)"));
        BadInputTests.Refused("rows", "*\"log(z - 0.5)\"*at row 1 *log(0)*", () =>
            fit.Predict(Dataset.FromColumns(("z", new[] { 2, 0.5 })))
        );
        Likelihood.ForLinearRegression(Table, "y ~ x^2").Test(0, 0).Remarks.Should().ContainMatch("*I(x^2)*");
    }

    [Fact]
    public void LimitsAreMetBeforeAnythingOfTheirSizeIsMade()
    {
        string[] names = [.. Enumerable.Range(0, 40).Select(j => $"v{j}")];
        Dataset wide = names.Aggregate(Table, (data, name) => data.With(name, Table.Numbers("x"))),
            tall = Dataset.FromColumns(
                ("y", new double[20_000]),
                ("id", Enumerable.Range(0, 20_000).Select(i => $"user {i}")),
                ("shop", Enumerable.Range(0, 20_000).Select(i => i % 900))
            );
        string nine = $"({string.Join("*", names[..9])})";
        (Dataset Data, string Formula, string Message)[] cases =
        [
            (wide, "y ~ x" + new string(' ', 100_000), "*limit is 100000*"),
            (wide, "y ~ " + new string('(', 90_000), "*nested more than 50 deep*"),
            (wide, "y ~ " + new string('-', 90_000), "*nested more than 50 deep*"),
            (wide, "y ~ " + string.Join("*", names), "*limit is 1000 columns*"),
            (wide, $"y ~ ({string.Join("+", names)})^2000000000", "*limit is 1000 columns*"),
            (wide, "y ~ I(x" + string.Concat(Enumerable.Repeat("^x", 40_000)), "*nested more than 50 deep*"),
            (wide, "y ~ I(x" + string.Concat(Enumerable.Repeat("+x", 40_000)), "*more than 1000 operations*"),
            (wide, "y ~ " + string.Join(":", Enumerable.Repeat(nine, 2000)), "*more than 200000 terms*"),
            (tall, "y ~ id", "*\"id\" is a category with 20000 levels. If it is an identifier*"),
            (
                tall.With("day", Enumerable.Range(0, 20_000).Select(i => $"{i % 7}")),
                "y ~ factor(shop) * day",
                "*6300 columns*\"shop\"*"
            ),
        ];
        foreach (var (data, formula, message) in cases)
        {
            Allocation
                .Of(() => BadInputTests.Refused("formula", message, () => Likelihood.ForLinearRegression(data, formula)))
                .Should()
                .BeLessThan(20_000_000);
        }
        BadInputTests.Refused("data", "*too few for 120 coefficients*identifier*", () =>
            Likelihood.ForLinearRegression(Table.With("id", Enumerable.Range(0, 120)), "y ~ factor(id)")
        );
    }

    [Theory]
    [InlineData("")]
    [InlineData("tr-TR")]
    [InlineData("de-DE")]
    [InlineData("ar-SA")]
    public void NamesInAnyScriptWorkInAnyCulture(string culture)
    {
        Dataset data = Dataset.FromColumns(
            ("größe", Table.Numbers("y")),
            ("身長", Table.Numbers("x")),
            ("आयु.वर्ष", Table.Numbers("z")),
            ("e\u0301te\u0301", Table.Numbers("dose")),
            (
                "a `b` (c)",
                Table
                    .Labels("a")
                    .Select(level =>
                        level == "mid" ? "ı"
                        : level == "low" ? "i"
                        : "I"
                    )
            ),
            ("factor", Table.Numbers("count"))
        );
        CultureInfo before = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = new(culture);
            Likelihood
                .ForLinearRegression(data, "größe ~ 身長 + आयु.वर्ष + factor(e\u0301te\u0301) + `a \\`b\\` (c)` + factor")
                .Names.Should()
                .Equal(
                    "intercept",
                    "身長",
                    "आयु.वर्ष",
                    "e\u0301te\u0301[2]",
                    "e\u0301te\u0301[10]",
                    "a `b` (c)[i]",
                    "a `b` (c)[ı]",
                    "factor"
                );
            data.Labels("e\u0301te\u0301").Should().Contain("0.5");
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void ACategorysTextCannotBreakATable()
    {
        string[] levels = ["\0a", "b\r\nc\u2028", "{0}\u001b[2J\u202e\t"];
        Dataset data = Table.With("g", Enumerable.Range(0, 120).Select(i => levels[i % 3]));
        var fit = Likelihood.ForLinearRegression(data, "y ~ g");
        var groups = Likelihood.ForGroupMeans(data.Numbers("y"), data.Labels("g"));
        (object Result, int Lines)[] printed =
        [
            (fit.Summary(), 5),
            (fit.Compare(Comparisons.AllPairs("g")), 5),
            (fit.Profile("g").Test(0, 0), 1),
            (groups.Summary().Rows[1], 1),
            (groups.TestEquality(), 1),
        ];
        foreach (var (result, count) in printed)
        {
            string[] lines = $"{result}".Split(Environment.NewLine);
            lines.Should().HaveCount(count).And.OnlyContain(line => line.All(c => c >= ' ' && c <= '~'));
            lines.Skip(1).Select(line => line.Length).Distinct().Should().HaveCountLessThan(2);
        }
        $"{fit.Summary()}".Should().Contain(@"g[b\r\nc\u2028]").And.Contain(@"g[{0}\u001b[2J\u202e\t]");
        fit.Names[1].Should().Be($"g[{levels[1]}]");
    }

    private static string Jumble(Random random) => string.Concat(random.GetItems(Symbols, random.Next(12)));

    private static string Mutate(Random random, string text) =>
        random.Next(3) == 0 ? text.Insert(random.Next(text.Length), Symbols[random.Next(Symbols.Length)]) : text;

    private static string Expression(Random random, int depth) =>
        depth == 0 || random.Next(4) == 0
            ? random.GetItems(
                ["x", "z", "a", "b", "flag", "factor(dose)", "`body mass`", "0", "offset(log(z))", $"I({Arithmetic(random, 2)})"],
                1
            )[0]
            : $"({Expression(random, depth - 1)} {"++-*:/"[random.Next(6)]} {Expression(random, depth - 1)}){(random.Next(8) == 0 ? "^2" : "")}";

    private static string Arithmetic(Random random, int depth) =>
        depth == 0
            ? random.GetItems(["x", "z", "2", "-.5", "flag"], 1)[0]
            : $"{random.GetItems(["", "", "-", "log", "exp"], 1)[0]}({Arithmetic(random, depth - 1)}){"+-*/^"[random.Next(5)]}{Arithmetic(random, depth - 1)}";
}
