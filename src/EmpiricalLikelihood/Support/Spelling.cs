namespace EmpiricalLikelihood;

/// <summary>Finds what a misspelt name was meant to be.</summary>
internal static class Spelling
{
    /// <summary>Names are compared on so many characters, so that a long one costs no time.</summary>
    private const int MaxLength = 64;

    /// <summary>A sentence that offers the nearest name, with a space before it; empty if there are none.</summary>
    public static string Suggest(string name, IEnumerable<string> known) =>
        known.OrderBy(other => Distance(Key(name), Key(other))).FirstOrDefault() is { } nearest
            ? $" The nearest is {Text.Quote(nearest)}."
            : "";

    private static string Key(string name) => name.Substring(0, Math.Min(name.Length, MaxLength)).ToUpperInvariant();

    /// <summary>The fewest insertions, deletions, changes and swaps of neighbours that turn one into the other.</summary>
    private static int Distance(string one, string other)
    {
        var edits = new int[one.Length + 1, other.Length + 1];
        for (int i = 0; i <= one.Length; i++)
        {
            for (int j = 0; j <= other.Length; j++)
            {
                edits[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(
                            1 + Math.Min(edits[i - 1, j], edits[i, j - 1]),
                            edits[i - 1, j - 1] + (one[i - 1] == other[j - 1] ? 0 : 1)
                        );
                if (i > 1 && j > 1 && one[i - 1] == other[j - 2] && one[i - 2] == other[j - 1])
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
            }
        }
        return edits[one.Length, other.Length];
    }
}
