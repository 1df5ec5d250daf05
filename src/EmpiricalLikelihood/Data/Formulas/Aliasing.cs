namespace EmpiricalLikelihood.Data;

/// <summary>Finds the coefficients that the data's combinations of levels leave open, as a cell with no row does. R gives those as NA.</summary>
internal static class Aliasing
{
    /// <summary>R's own tolerance: a column with less than this share outside the span of those before it repeats them.</summary>
    private const double LeastOwnShare = 1e-7;

    /// <summary>The same model without them; null if there are none, or if a whole term would go.</summary>
    /// <remarks>
    /// Random values stand in for the numbers, unless they are a category too. So numbers that happen to be collinear are still an error: to
    /// drop one would change what the others' coefficients mean.
    /// </remarks>
    public static ModelMatrix? Reduce(ModelMatrix matrix, Dataset data)
    {
        string[] categories = matrix.Categories;
        if (categories.Length == 0)
            return null;

        RandomStream stream = new RandomStream().Restart(0, 0);
        var values = new VariableValues(data, nameof(data), variable =>
            variable.Sources.All(categories.Contains) ? null : Indices.Select(data.RowCount, _ => stream.NextDouble())
        );
        var (table, span) = (new WeightedRows(data.RowCount, matrix.Slopes), new GramSchmidt(data.RowCount));
        matrix.Write(values, table);

        // An intercept that has no coefficient can still make a column redundant.
        int first = matrix.Formula.Intercept ? 1 : 0,
            hidden = matrix.Formula.HasImplicitIntercept ? 1 : 0;
        if (first + hidden > 0)
            span.TryAdd([.. Enumerable.Repeat(1.0, data.RowCount)], 0);

        int[] renumbered = Indices.Select(matrix.Slopes, j =>
            span.TryAdd(table[j].Slice(0, data.RowCount), LeastOwnShare) ? span.Count - hidden - 1 : -1
        );
        ModelTerm[] terms = Array.ConvertAll(matrix.Terms, term => new ModelTerm(
            term.Codings,
            Array.ConvertAll(term.Coefficients, j => j < 0 ? j : renumbered[j - first])
        )
        {
            Empty = EmptyCells(term, values, data.RowCount),
        });
        return
            span.Count - hidden < matrix.Names.Length
            && Array.TrueForAll(terms, term => term.Coefficients.Max() >= 0 || IsAlsoCategory(term))
            ? new(matrix.Formula, Array.FindAll(terms, term => term.Coefficients.Max() >= 0))
            : null;

        bool IsAlsoCategory(ModelTerm term) =>
            term.Codings is [{ Levels: null } number] && number.Variable.Sources.All(categories.Contains);
    }

    /// <summary>The first row that is in a cell with no coefficient of its own, and that cell's name; null if there is none.</summary>
    public static (int Row, string Cell)? FirstInEmptyCell(ModelMatrix matrix, VariableValues values, int rows) =>
        (
            from term in matrix.Terms
            where term.Empty.Length > 0
            let empty = new HashSet<string>(term.Empty.Select(cell => ModelTerm.NameOf(term.Codings, cell)))
            from cell in CellNames(term, values, rows).Select((name, row) => (Row: row, Cell: name))
            where empty.Contains(cell.Cell)
            select ((int, string)?)cell
        ).FirstOrDefault();

    private static int[][] EmptyCells(ModelTerm term, VariableValues values, int rows)
    {
        var seen = new HashSet<string>(CellNames(term, values, rows));
        IEnumerable<int[]> cells = Grid.Of(term.Codings.Select(coding => coding.Levels?.Length ?? 1));
        return [.. cells.Where(cell => !seen.Contains(ModelTerm.NameOf(term.Codings, cell)))];
    }

    private static IEnumerable<string> CellNames(ModelTerm term, VariableValues values, int rows) =>
        from row in Enumerable.Range(0, rows)
        let cell = Array.ConvertAll(term.Codings, coding => coding.Levels is null ? 0 : values.Factor(coding)[row])
        select ModelTerm.NameOf(term.Codings, cell);
}
