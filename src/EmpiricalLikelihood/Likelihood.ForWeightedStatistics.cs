namespace EmpiricalLikelihood;

public sealed partial class Likelihood
{
    /// <summary>
    /// The likelihood of any statistic that takes weights, such as a trimmed mean. Its interval is the statistic's range over the weights
    /// that are not rejected. It may have kinks, but no steps.
    /// </summary>
    /// <param name="rows">How many rows the statistic has.</param>
    /// <param name="statistic">Is given a new array of one weight a row, which sum to 1. It must be safe to call from several threads.</param>
    /// <param name="gradient">
    /// Its derivative in each weight, but for a constant. Without it a step takes a call for each row or cluster, of which there may be 5,000.
    /// </param>
    /// <exception cref="ArgumentException">The statistic is flat, has steps or is NaN, or the gradient disagrees with it.</exception>
    public static Likelihood ForStatistic(int rows, Func<double[], double> statistic, Func<double[], double[]>? gradient = null)
    {
        Guard.Between(rows, 2, Guard.MaxValues, nameof(rows));
        var own = new CallersStatistic(rows, Guard.NotNull(statistic, nameof(statistic)), gradient);
        return Of(new StatisticSubject(own, ParameterSpace.Whole(1)).Of());
    }

    /// <summary>The likelihood of the area under the ROC curve, for each of some scores of the same rows. Ties count half.</summary>
    /// <param name="positive">Whether each row is of the class that a high score should find.</param>
    /// <param name="scores">Finite numbers, one a row.</param>
    public static Likelihood ForAuc(IEnumerable<bool> positive, params IEnumerable<double>[] scores)
    {
        Sample[] columns = Array.ConvertAll(Guard.Items(scores, nameof(scores)), score => Column(score, nameof(scores)));
        if (columns.Length == 0)
            throw new ArgumentException("scores is empty.", nameof(scores));

        Guard.Size(columns[0].Rows.Count, columns.Length, nameof(scores));
        foreach (Sample column in columns)
            InputReader.CheckRows(columns[0].Rows.Count, "The first of scores", column.Rows.Count, nameof(scores));
        bool[] classes = [.. InputReader.OneARow(positive, nameof(positive), columns[0].Rows.Count, nameof(scores), "value")];
        var space = new ParameterSpace(new double[columns.Length], Array.ConvertAll(columns, _ => 1.0));
        return Of(new StatisticSubject(new Auc(classes, Array.ConvertAll(columns, Rank)), space).Of(columns));
    }

    /// <summary>The likelihood of the Gini coefficient: half the mean distance between two values, over their mean.</summary>
    /// <param name="values">Finite numbers of at least 0, such as incomes.</param>
    public static Likelihood ForGini(IEnumerable<double> values)
    {
        Sample column = Column(values, nameof(values));
        double[] incomes = Values(column);
        const string Rule = "a Gini coefficient takes no negative value";
        return Array.FindIndex(incomes, income => income < 0) is var row and >= 0
            ? throw Failure.Argument(nameof(values), $"values has {incomes[row]} at row {row} (counted from 0), but {Rule}.")
            : Of(new StatisticSubject(new Gini(incomes), new([0], [1])).Of(column));
    }

    /// <summary>The likelihood of Spearman's rank correlation. Ties have their mid-rank.</summary>
    /// <param name="first">The first value of each pair.</param>
    /// <param name="second">The second value of each pair.</param>
    public static Likelihood ForRankCorrelation(IEnumerable<double> first, IEnumerable<double> second)
    {
        var (x, y) = (Column(first, nameof(first)), Column(second, nameof(second)));
        var pairs = new Sample(InputReader.Join(x.Rows, x.Name, y.Rows, y.Name), x.Name);
        return Of(new StatisticSubject(new RankCorrelation(Rank(x), Rank(y), x.Rows.Count), new([-1], [1])).Of(pairs));
    }

    private static Sample Column(IEnumerable<double> values, string name) => new(InputReader.Read(values, name), name);

    private static double[] Values(Sample column) => column.Rows[0].Slice(0, column.Rows.Count).ToArray();

    private static Ranking Rank(Sample column) =>
        new Ranking(column.Rows[0].Slice(0, column.Rows.Count)) is { IsConstant: false } ranking
            ? ranking
            : throw Failure.Degenerate($"{column.Name} is constant, so it ranks no row above another.", column.Name);
}
