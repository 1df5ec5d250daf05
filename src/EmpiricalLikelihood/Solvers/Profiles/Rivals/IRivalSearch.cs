namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// A way to look for a profile's other local minima. It proposes starts, each a positive factor on every unit's frequency, and
/// the profile's solver follows them. Immutable: the same question gets the same starts.
/// </summary>
internal interface IRivalSearch
{
    /// <summary>How many starts are worth trying against the best point so far.</summary>
    int Count(in Incumbent incumbent);

    /// <summary>Changes factors of 1 into those of a start. Returns false if this attempt has none.</summary>
    bool TryStart(int attempt, in Incumbent incumbent, Span<double> factors);
}
