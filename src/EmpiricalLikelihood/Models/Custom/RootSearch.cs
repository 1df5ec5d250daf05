using EmpiricalLikelihood.Solvers;

namespace EmpiricalLikelihood.Models;

/// <summary>
/// With as many equations as parameters, the estimate is the first regular root. A root at which the values are dependent may be
/// the data's doing, as with a constant group, or a corner where the model degenerates, so it is taken only if there is no other.
/// A stray start finds such a corner where the equations have no true solution, so the caller's own start or most must lead to roots.
/// </summary>
internal sealed class RootSearch(UserEquations first) : EstimateSearch(first)
{
    private EquationFit? dependent;
    private bool hasFirstFound;

    /// <summary>The starts that led to a root, less those that did not.</summary>
    private int majority;

    public override bool IsFinished => Best is { HasDependentEquations: false };

    protected override string Missing => "theta at which their mean is zero";

    protected override string Doubt => "They may have no solution on these data, or leave a parameter out";

    public override void TryFrom(UserEquations start)
    {
        var (end, hasSettled) = MomentMatching.From(start);
        Result<EquationFit>? found = null;
        if (hasSettled && EstimateChecks.IsRoot(end))
            found = EstimateChecks.RegularFit(end);
        if (found?.Outcome != Outcome.Solved)
        {
            UserEquations coarse = EstimateChecks.InUnitsOf(start, end.Origin);
            found = EstimateChecks.IsRoot(coarse) ? EstimateChecks.DependentFit(coarse) : found;
        }

        if (found is null)
            CountFailure(hasSettled);
        majority += found is null ? -1 : 1;
        hasFirstFound |= found is not null && start == First;

        EquationFit? fit = found is { } root ? Accept(root.Then(one => EstimateChecks.Stationary(one, start))) : null;
        dependent ??= fit;
        Best =
            fit is { HasDependentEquations: false } ? fit
            : hasFirstFound || majority > 0 ? dependent
            : null;
    }
}
