namespace EmpiricalLikelihood.Models;

/// <summary>
/// With as many equations as parameters, the estimate is the first regular root. A root at which the values are dependent may be
/// the data's doing, as with a constant group, or a corner where the model degenerates, so it is taken only if there is no other.
/// A stray start finds such a corner where the equations have no true solution, so the caller's own start or most must lead to roots.
/// </summary>
internal sealed class RootSearch(FailedStarts failures)
{
    /// <summary>Whether each start so far has led to a root.</summary>
    private readonly List<bool> reached = [];

    public EquationFit? Run(IEnumerable<UserEquations> starts)
    {
        EquationFit? fit = Multistart.Best(starts.Select(From), (found, best) => best is null || IsRegular(found), IsRegular);
        return IsRegular(fit) || reached[0] || 2 * reached.Count(isRoot => isRoot) > reached.Count ? fit : null;
    }

    private static bool IsRegular(EquationFit? fit) => fit is { HasDependentEquations: false };

    private EquationFit? From(UserEquations start)
    {
        var (end, hasConverged) = GaussNewton.From(start);
        Result<EquationFit>? found =
            hasConverged && EstimateChecks.IsRoot(end) ? EstimateChecks.RegularFit(end) : default(Result<EquationFit>?);
        if (found?.Outcome != Outcome.Solved && EstimateChecks.InUnitsOf(start, end.Origin) is var coarse)
            found = EstimateChecks.IsRoot(coarse) ? EstimateChecks.DependentFit(coarse) : found;

        reached.Add(found is not null);
        if (found is { } root)
            return failures.Accept(root.Then(fit => EstimateChecks.Stationary(fit, start)));
        failures.Add(hasConverged);
        return null;
    }
}
