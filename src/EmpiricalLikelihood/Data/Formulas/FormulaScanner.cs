using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace EmpiricalLikelihood.Data;

/// <summary>Reads a formula's symbols and names, from left to right, and words the errors that have a position.</summary>
internal sealed class FormulaScanner(string text)
{
    /// <summary>Each level takes a few frames of the stack.</summary>
    private const int MaxDepth = 50;

    private const string Advice =
        " The functions are log, log1p, log2, log10, sqrt, exp, and I for arithmetic. For any other, add a column with Dataset.With.";

    /// <summary>R's notation that has another spelling here.</summary>
    private static readonly Dictionary<string, string> Respellings = new()
    {
        ["as.factor("] = " Write factor(x).",
        ["poly("] = " Write x + I(x^2).",
        ["|"] = " There are no random effects. For repeated measures, use ClusteredBy, or end the formula with \"| subject\".",
    };

    private static readonly Regex Number = new(@"\G([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?");

    private int next,
        depth;

    /// <summary>Where the next symbol or name begins.</summary>
    public int Position
    {
        get
        {
            while (next < text.Length && char.IsWhiteSpace(text[next]))
                next++;
            return next;
        }
    }

    public bool IsAtEnd => Position == text.Length;

    public bool Take(char symbol)
    {
        bool isNext = !IsAtEnd && text[next] == symbol;
        next += isNext ? 1 : 0;
        return isNext;
    }

    public void Expect(char symbol, string advice = "")
    {
        if (!Take(symbol))
            throw Unexpected($"\"{symbol}\"", advice);
    }

    /// <summary>Takes a word, such as "1" or ".", if it is not just the start of a name.</summary>
    public bool Take(string word)
    {
        bool isNext = Word() == word;
        next += isNext ? word.Length : 0;
        return isNext;
    }

    /// <summary>Takes a function's name and its opening bracket. Without the bracket, the same word is a column's name.</summary>
    public bool TakeCall(string function)
    {
        int start = Position;
        if (Take(function) && Take('('))
            return true;
        next = start;
        return false;
    }

    /// <summary>Takes a number, and returns its text; null if none is next.</summary>
    public string? TakeNumber()
    {
        Match match = Number.Match(text, Position);
        next += match.Length;
        return match.Success ? match.Value : null;
    }

    /// <summary>Reads something that may have another of its kind inside.</summary>
    public T Nested<T>(Func<T> read)
    {
        if (++depth > MaxDepth)
            throw Formula.Refusal($"is nested more than {MaxDepth} deep at position {Position} (counted from 0).");

        T result = read();
        depth--;
        return result;
    }

    public string TakeName()
    {
        int start = Position;
        if (Take('`'))
            return Quoted(start);
        string word = Word();
        if (word is "" or "." || char.IsDigit(word[0]))
            throw Unexpected("a column's name");
        next += word.Length;
        return Take('(')
            ? throw Refusal(start, $"{word}(", $"which is no function that it can take there.{AdviceOn($"{word}(") ?? Advice}")
            : word;
    }

    /// <summary>The error for whatever comes next.</summary>
    public ArgumentException Unexpected(string expected, string advice = "")
    {
        if (IsAtEnd)
            return Formula.Refusal($"ends at position {next} (counted from 0), where {expected} is needed.{advice}");
        string symbol = text.Substring(next, 1),
            usual = $"{Advice} A name that has spaces or symbols, or begins with a digit, goes in `back quotes`.";
        advice = AdviceOn(symbol) ?? (advice.Length > 0 ? advice : usual);
        return Refusal(next, Word() is { Length: > 0 } word ? word : symbol, $"where {expected} is needed.{advice}");
    }

    public static ArgumentException Refusal(int position, string found, string fault) =>
        Formula.Refusal($"has {Text.Quote(found)} at position {position} (counted from 0), {fault}");

    private static string? AdviceOn(string found) => Respellings.TryGetValue(found, out string? advice) ? advice : null;

    /// <summary>Accents can be marks of their own, and some scripts need joiners or pairs of surrogates.</summary>
    private static bool IsInName(char c) =>
        char.IsLetterOrDigit(c)
        || c is '_' or '.' or '\u200c' or '\u200d'
        || char.GetUnicodeCategory(c)
            is UnicodeCategory.NonSpacingMark
                or UnicodeCategory.SpacingCombiningMark
                or UnicodeCategory.Surrogate;

    private string Word()
    {
        int end = Position;
        while (end < text.Length && IsInName(text[end]))
            end++;
        return text.Substring(next, end - next);
    }

    /// <summary>A backslash escapes a back quote or another backslash.</summary>
    private string Quoted(int start)
    {
        var name = new StringBuilder();
        for (; next < text.Length && text[next] != '`'; next++)
        {
            next += text[next] == '\\' && next + 1 < text.Length && text[next + 1] is '`' or '\\' ? 1 : 0;
            name.Append(text[next]);
        }
        return next++ < text.Length ? name.ToString() : throw Refusal(start, "`", "which no other back quote closes.");
    }
}
