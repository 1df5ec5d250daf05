namespace EmpiricalLikelihood;

public sealed partial class Likelihood
{
    /// <summary>
    /// The same likelihood for rows that come in independent clusters, such as a user's sessions. The estimating values are summed
    /// within each, n is their number, and simulations resample them whole.
    /// </summary>
    /// <typeparam name="T">The labels' type.</typeparam>
    /// <param name="clusters">One label for each row that was given, in any order. Several samples' rows come one sample after another.</param>
    /// <exception cref="NotSupportedException">The rows are in clusters or blocks already, or the method does not exist for clusters.</exception>
    public Likelihood ClusteredBy<T>(IEnumerable<T> clusters) =>
        Rebuild(rows => new InClusters(Labels.Read(clusters, nameof(clusters), rows, "the likelihood")));

    /// <summary>
    /// The same likelihood for rows in time order, with a block length that suits their autocorrelation. Later releases may refine the rule.
    /// </summary>
    /// <inheritdoc cref="InBlocks(int)" path="/exception"/>
    public Likelihood InBlocks() => Rebuild(_ => new InTimeOrder(null));

    /// <summary>
    /// The same likelihood for rows in time order. The estimating values are summed over every run of so many rows, wrapping round at
    /// the end. n is the rows over the length, and simulations resample whole blocks.
    /// </summary>
    /// <param name="length">The rows in a block, at least 1.</param>
    /// <exception cref="NotSupportedException">The rows have weights, or are in clusters or blocks already.</exception>
    public Likelihood InBlocks(int length) => Rebuild(_ => new InTimeOrder(Guard.AtLeast(length, 1, nameof(length))));

    private Likelihood Rebuild(Func<int, Dependence> dependence)
    {
        RowSource source = procedure.Subject.Source;
        return source.Refusal is { } reason
            ? throw new NotSupportedException(reason)
            : new(new(source.Rebuild(dependence(source.Rows)), Choices), Names, formula);
    }
}
