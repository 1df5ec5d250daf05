namespace EmpiricalLikelihood;

public sealed partial class Likelihood
{
    /// <summary>
    /// The same likelihood for rows with survey, propensity or precision weights. They multiply each row's estimating values, so their scale
    /// does not matter, and n still counts rows or clusters. A linear regression becomes weighted least squares.
    /// </summary>
    /// <param name="weights">One for each row that was given, finite and at least 0. A row of weight 0 stays in the design, which is how to analyse a subpopulation.</param>
    /// <exception cref="NotSupportedException">The rows have sampling weights already, or the method does not exist for them.</exception>
    public Likelihood WeightedBy(IEnumerable<double> weights) => Rebuild(Design.OfWeights(weights, Source.Rows));

    /// <summary>
    /// The same likelihood for rows or clusters that were drawn from each stratum apart. Only the spread within the strata counts, and n is the
    /// units less the strata. Strata do not weigh the rows: use <see cref="WeightedBy"/> too.
    /// </summary>
    /// <typeparam name="T">The labels' type.</typeparam>
    /// <param name="strata">One label for each row that was given. A stratum needs two units, unless it was taken whole.</param>
    /// <param name="populationSizes">
    /// For each row, the number of rows or clusters in its stratum's population; by default, infinite. Clusters may be named later, so a
    /// population smaller than its rows is refused only at the first question.
    /// </param>
    /// <exception cref="NotSupportedException">The rows are in strata or blocks already, or the method does not exist for them.</exception>
    public Likelihood StratifiedBy<T>(IEnumerable<T> strata, IEnumerable<double>? populationSizes = null) =>
        Rebuild(strata, nameof(strata), labels => Design.OfStrata(labels, populationSizes));

    /// <summary>
    /// The same likelihood for rows that come in independent clusters, such as a user's sessions. The estimating values are summed
    /// within each, n is their number, and simulations resample them whole.
    /// </summary>
    /// <typeparam name="T">The labels' type.</typeparam>
    /// <param name="clusters">One label for each row that was given, in any order. Several samples' rows come one sample after another.
    /// One label in two strata is two clusters.</param>
    /// <exception cref="NotSupportedException">The rows are in clusters or blocks already, or the method does not exist for clusters.</exception>
    public Likelihood ClusteredBy<T>(IEnumerable<T> clusters) =>
        Rebuild(clusters, nameof(clusters), labels => new() { Clusters = labels });

    /// <summary>
    /// The same likelihood for rows in time order, with a block length that suits their autocorrelation. Later releases may refine the rule.
    /// </summary>
    /// <inheritdoc cref="InBlocks(int)" path="/exception"/>
    public Likelihood InBlocks() => Rebuild(new() { IsSeries = true });

    /// <summary>
    /// The same likelihood for rows in time order. The estimating values are summed over every run of so many rows, wrapping round at
    /// the end. n is the rows over the length, and simulations resample whole blocks.
    /// </summary>
    /// <param name="length">The rows in a block, at least 1.</param>
    /// <exception cref="NotSupportedException">The rows have frequencies, or are in strata, clusters or blocks already.</exception>
    public Likelihood InBlocks(int length) =>
        Rebuild(new() { IsSeries = true, BlockLength = Guard.AtLeast(length, 1, nameof(length)) });

    private RowSource Source =>
        procedure.Subject.Source is { Refusal: { } reason } ? throw new NotSupportedException(reason) : procedure.Subject.Source;

    private Likelihood Rebuild<T>(IEnumerable<T> items, string name, Func<Labels, Design> more)
    {
        var labels = Labels.Read(items, name, Source.Rows, "the likelihood");
        return Rebuild(more(labels), labels.Remark(name));
    }

    private Likelihood Rebuild(Design more, string? remark = null) =>
        new(new(Source.Rebuild(more).Remarking(remark), Choices), Names, formula);
}
