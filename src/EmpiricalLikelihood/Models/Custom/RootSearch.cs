using EmpiricalLikelihood.Solvers;

namespace EmpiricalLikelihood.Models;

/// <summary>
/// With as many equations as parameters, the estimate is the first regular root. A root at which the values are dependent may be
/// the data's doing, as with a constant group, or a corner where the model degenerates, so it is taken only if there is no other.
/// </summary>
internal sealed class RootSearch(UserEquations first) : EstimateSearch(first)
{
    public override bool IsFinished => Best is { HasDependentEquations: false };

    protected override string Missing => "theta at which their mean is zero";

    protected override string Doubt => "They may have no solution on these data, or leave a parameter out";

    public override void TryFrom(UserEquations start)
    {
        var (end, hasSettled) = MomentMatching.From(start);
        Result<EquationFit>? found = null;
        if (hasSettled && EstimateChecks.IsRoot(end))
            found = EstimateChecks.RegularFit(end);
        if (found?.Outcome != Outcome.Solved && Best is null)
        {
            UserEquations coarse = EstimateChecks.InUnitsOf(start, end.Origin);
            found = EstimateChecks.IsRoot(coarse) ? EstimateChecks.DependentFit(coarse) : found;
        }

        if (found is { } fit)
            Best = Accept(fit.Then(root => EstimateChecks.Stationary(root, start))) ?? Best;
        else
            CountFailure(hasSettled);
    }
}
