namespace EmpiricalLikelihood.Models;

/// <summary>A generalized linear model that is still to be fitted.</summary>
/// <param name="Rows">The caller's predictors, then the response, then the offset.</param>
/// <param name="Predictors">The white design.</param>
/// <param name="Family">The family.</param>
internal sealed record GlmProblem(WeightedRows Rows, Predictors Predictors, GlmFamily Family)
{
    /// <summary>Residuals within this share of the largest response are the rounding error of a link and its inverse.</summary>
    private const double ExactShare = 1e-13;

    private bool? isSeparated;

    public ReadOnlySpan<double> Response => Rows[Rows.Dimension - 2];

    public ReadOnlySpan<double> Offset => Rows[Rows.Dimension - 1];

    /// <summary>Whether some direction lowers no row's fit, so that a coefficient is infinite. It costs several fits to find out.</summary>
    public bool IsSeparated => isSeparated ??= FindSeparation();

    /// <summary>The first predictor that separates on its own, as a level with no events does; null if it takes several.</summary>
    public int? SeparatingPredictor()
    {
        int[] escapes = Escapes();
        return Indices.Where(Rows.Dimension - 2, j => Splits(j, 1) || Splits(j, -1)) is [var first, ..] ? first : null;

        // Some threshold, which is 0 without an intercept, has every row on it or on the side where that row wants to go.
        bool Splits(int j, int side)
        {
            var (least, greatest) = Predictors.HasIntercept ? (double.NegativeInfinity, double.PositiveInfinity) : (0, 0);
            for (int i = 0; i < escapes.Length; i++)
            {
                least = side * escapes[i] <= 0 ? Math.Max(least, Rows[i, j]) : least;
                greatest = side * escapes[i] >= 0 ? Math.Min(greatest, Rows[i, j]) : greatest;
            }
            return least <= greatest;
        }
    }

    public bool IsFittedExactlyBy(ReadOnlySpan<double> eta)
    {
        double allowed = ExactShare * Rows.Magnitude(Rows.Dimension - 2);
        for (int i = 0; i < Rows.Count; i++)
        {
            if (!(Math.Abs(Response[i] - Family.Link.Inverse(eta[i])) <= allowed))
                return false;
        }
        return true;
    }

    /// <summary>
    /// There is separation exactly when zero is not inside the hull of the rows, each signed by the way it wants to go, and taken
    /// with both signs if it wants to stay.
    /// </summary>
    private bool FindSeparation()
    {
        int n = Rows.Count;
        int[] escapes = Escapes();
        if (Array.TrueForAll(escapes, sign => sign == 0))
            return false;

        WeightedRows signed = Predictors.Columns.Gather([.. Enumerable.Range(0, n), .. Indices.Where(n, i => escapes[i] == 0)]);
        for (int j = 0; j < signed.Dimension; j++)
        {
            for (int i = 0; i < signed.Count; i++)
                signed[i, j] *= i >= n || escapes[i] < 0 ? -1 : 1;
        }
        using var solver = DualSolver.Rent();
        return !Doubles.IsFinite(solver.Solve(signed, default, SolverOptions.Default.StoppingRule()).Statistic);
    }

    /// <summary>For each row, the sign of the infinite linear predictor that would fit it, or 0.</summary>
    public int[] Escapes() => Array.ConvertAll(Response.Slice(0, Rows.Count).ToArray(), Family.Escape);
}
