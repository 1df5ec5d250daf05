namespace EmpiricalLikelihood.Solvers;

/// <summary>The starts of a model's rival searches, one search after another.</summary>
internal struct RivalStarts(EquationFit fit, SolverOptions options)
{
    /// <summary>Units times starts of one search, beyond which a large sample would wait on minima that it is unlikely to have.</summary>
    private const int Budget = 20_000;

    private int search,
        attempt,
        proposed,
        proposedBySearch;

    /// <summary>The searches that suit any equations.</summary>
    public static IReadOnlyList<IRivalSearch> General { get; } =
    [UnitStarts.LeaveOneOut, RandomStarts.Instance, UnitStarts.LeaveTwoOut, UnitStarts.HoldOne];

    /// <summary>A search whose start has won may find more against the new incumbent, so it begins again.</summary>
    public void Repeat() => (attempt, proposedBySearch) = (0, 0);

    /// <summary>Changes factors of 1 into those of the next start. Returns false once there is none.</summary>
    public bool TryNext(in Incumbent incumbent, Span<double> factors)
    {
        IReadOnlyList<IRivalSearch> searches = fit.Equations.RivalSearches;
        while (search < searches.Count && proposed < options.MaxRivalStarts)
        {
            if (
                searches[search] == options.OmittedSearch
                || attempt >= searches[search].Count(incumbent)
                || proposedBySearch >= 2 + Budget / factors.Length
            )
            {
                (search, attempt, proposedBySearch) = (search + 1, 0, 0);
            }
            else if (searches[search].TryStart(attempt++, incumbent, factors))
            {
                (proposed, proposedBySearch) = (proposed + 1, proposedBySearch + 1);
                return true;
            }
        }
        return false;
    }
}
