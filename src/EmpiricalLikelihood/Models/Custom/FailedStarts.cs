namespace EmpiricalLikelihood.Models;

/// <summary>How the starts that gave no estimate ended. A far start can end anywhere, so it is the most of them that explain a failure.</summary>
internal sealed class FailedStarts
{
    private readonly List<Result<EquationFit>> refusals = [];
    private int deadEnds,
        stalls;

    /// <summary>Returns the fit, or remembers why a solution was no estimate.</summary>
    public EquationFit? Accept(Result<EquationFit> fit)
    {
        if (fit.Outcome != Outcome.Solved)
            refusals.Add(fit);
        return fit.IfItExists;
    }

    /// <summary>Counts a start that led to no solution. Only one that was still under way leaves it open whether there is any.</summary>
    public void Add(bool hasConverged) => (deadEnds, stalls) = hasConverged ? (deadEnds + 1, stalls) : (deadEnds, stalls + 1);

    public Result<EquationFit> Explain(UserEquations first) =>
        refusals.Count > deadEnds + stalls ? refusals[0]
        : refusals.Count + deadEnds > stalls ? Result<EquationFit>.Undefined(() => NotFound(first))
        : Result<EquationFit>.Stalled(() => NotFound(first));

    private static MathNet.Numerics.NonConvergenceException NotFound(UserEquations first)
    {
        var (missing, doubt) =
            first.Count == first.Parameters
                ? ("theta at which their mean is zero", "They may have no solution on these data, or leave a parameter out")
                : (
                    "finite theta at which weights on the rows meet them all best",
                    "The data may refute the extra ones, or not identify theta"
                );
        return Failure.NotConverged(
            "The search for a solution of the equations",
            $"it found no {missing}, from the start {Text.Vector(first.Origin)} or others near it. {doubt}; "
                + "if not, try a start nearer the solution, and check that the equations are smooth."
        );
    }
}
