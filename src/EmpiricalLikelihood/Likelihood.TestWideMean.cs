namespace EmpiricalLikelihood;

public sealed partial class Likelihood
{
    /// <summary>
    /// Tests the mean of any number of columns, even more than there are rows, by a penalized likelihood after Lahiri and Mukhopadhyay
    /// (2012). The columns must be on one scale. The statistic is referred to its values with random signs on the rows less the mean.
    /// </summary>
    /// <param name="rows">At least two, each as long as the mean. Their values, and their number squared, may be 250 million.</param>
    /// <param name="mean">The mean under the hypothesis.</param>
    /// <param name="replicates">How many sets of signs to draw.</param>
    /// <param name="seed">Chooses them.</param>
    public static HypothesisTest TestWideMean(
        IEnumerable<double[]> rows,
        IEnumerable<double> mean,
        int replicates = 999,
        int seed = 0
    )
    {
        var plan = SimulationPlan.Of(replicates, seed, null, null, default);
        double[] centre = Values(Column(mean, nameof(mean)));
        double[][] y = InputReader.ReadWide(rows, nameof(rows), centre, nameof(mean));
        var model = new WideMean(y);
        double statistic = model.Statistic(Array.ConvertAll(y, _ => 1.0));
        double Draw(RandomStream stream, int _) =>
            model.Statistic(Array.ConvertAll(y, _ => stream.NextDouble() < 0.5 ? -1.0 : 1));
        double p = new SimulatedReference(plan, own => own.Simulate(seed, () => Draw), "", "").PValue(statistic);
        string hypothesis = Text.Of($"the given mean of {Text.Count(centre.Length, "column")}"),
            calibration = Text.Of($"random signs, {replicates} replicates");
        return new(
            () => hypothesis,
            ["mean"],
            statistic,
            centre.Length,
            p,
            Provenance.Checked("wide PEL", calibration, new[] { model.Remark }.OfType<string>())
        );
    }
}
