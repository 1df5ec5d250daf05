namespace EmpiricalLikelihood;

public sealed partial class Likelihood
{
    /// <summary>
    /// For each row or cluster, the statistic at the estimate that is found without it. One near the critical value moves the estimate
    /// to the edge of the region on its own. The time grows as the square of the rows.
    /// </summary>
    /// <returns>
    /// One value for each row that was given, which goes with all its weight, or for each cluster in order of first appearance. It is +∞
    /// where there is no estimate without it.
    /// </returns>
    /// <exception cref="NotSupportedException">
    /// The rows are in blocks, or are a proportion's counts. Or a parameter rests on one row or cluster: use a profile without it.
    /// </exception>
    public IReadOnlyList<double> CaseInfluence()
    {
        // Strata change the error and not the estimate, so the cases are those of the design without them.
        RowSource source = procedure.Subject.Source;
        Design unstratified = source.Design with { Strata = null, Populations = null };
        Cases cases = (source.Design.Strata is null ? procedure.Subject : source.Build(unstratified)).Cases
            ?? throw new NotSupportedException(
                "Blocks overlap, and a proportion's counts have no rows, so neither has cases to leave out, and nor have samples that were stratified one by one. Ask before InBlocks or StratifiedBy, or use ForMean on the zeros and ones."
            );
        if (Model is UndeterminedModel { Reason: var reason })
            throw new NotSupportedException($"{reason} No case has an influence on it. Use Profile to leave it out.");
        var influence = new double[cases.Count];
        var serial = new Procedure(procedure.Subject, Choices with { Options = Options.OnOneThread() });
        new ReplicateScheduler(Options.Threads, Options.Progress, Options.Cancellation).Run(cases.Count, () =>
        {
            Func<int, double[]?> without = cases.CreateEstimator();
            return i =>
                influence[i] =
                    without(i) is { } theta && Doubles.AreFinite(theta) ? serial.Statistic(theta) : double.PositiveInfinity;
        });
        return Array.AsReadOnly(influence);
    }
}
