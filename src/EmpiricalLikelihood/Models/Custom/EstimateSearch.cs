using EmpiricalLikelihood.Solvers;

namespace EmpiricalLikelihood.Models;

/// <summary>A search for the estimate of a caller's equations from one start after another, and what it has found so far.</summary>
/// <param name="first">The equations about the caller's own start, in natural units.</param>
internal abstract class EstimateSearch(UserEquations first)
{
    private readonly List<Result<EquationFit>> refusals = [];
    private int deadEnds,
        stalls;

    /// <summary>Whether more starts would be wasted.</summary>
    public abstract bool IsFinished { get; }

    protected UserEquations First { get; } = first;

    /// <summary>The best estimate so far.</summary>
    protected EquationFit? Best { get; set; }

    /// <summary>What was not found, in words.</summary>
    protected abstract string Missing { get; }

    /// <summary>What to check if it is not, in words.</summary>
    protected abstract string Doubt { get; }

    public abstract void TryFrom(UserEquations start);

    /// <summary>
    /// A far start can end anywhere, so a failure is explained by how most of the searches ended: at a solution that is no estimate,
    /// at a dead end, or still under way. Only the last leaves it open whether the estimate exists.
    /// </summary>
    public Result<EquationFit> Result() =>
        Best is { } best ? WithCallersFunction(best)
        : refusals.Count > deadEnds + stalls ? refusals[0]
        : refusals.Count + deadEnds > stalls ? Result<EquationFit>.Undefined(NotFound)
        : Result<EquationFit>.Stalled(NotFound);

    /// <summary>Returns the fit, or remembers why a solution was no estimate.</summary>
    protected EquationFit? Accept(Result<EquationFit> fit)
    {
        if (fit.Outcome != Outcome.Solved)
            refusals.Add(fit);
        return fit.IfItExists;
    }

    protected void CountFailure(bool cameToAnEnd)
    {
        if (cameToAnEnd)
            deadEnds++;
        else
            stalls++;
    }

    /// <summary>An estimate that was found by exploring must let the caller's exceptions through again.</summary>
    private Result<EquationFit> WithCallersFunction(EquationFit fit) =>
        fit.Equations is UserEquations found && found.Function != First.Function
            ? EquationFit.Of(found.With(First.Function), fit.Minimum)
            : fit;

    private Exception NotFound() =>
        Failure.NotConverged(
            "The search for a solution of the equations",
            $"it found no {Missing}, from the start {Text.Vector(First.Origin)} or others near it. {Doubt}; "
                + "if not, try a start nearer the solution, and check that the equations are smooth."
        );
}
