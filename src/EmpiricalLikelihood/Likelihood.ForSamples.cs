namespace EmpiricalLikelihood;

public sealed partial class Likelihood
{
    /// <summary>A little above this, a double can no longer count in ones.</summary>
    private const long MaxTrials = 1_000_000_000_000_000;

    /// <summary>
    /// The likelihood of the parameters of independent samples, end to end. <c>Profile</c> then takes a difference, a ratio or any other
    /// function of them. A simulation resamples each apart.
    /// </summary>
    /// <param name="samples">Likelihoods of any models, with the same method, calibration, alternative and options. A token or a progress listener that some of them have passes to the result.</param>
    /// <exception cref="NotSupportedException">Their method or calibration does not exist for several samples.</exception>
    public static Likelihood ForIndependentSamples(params Likelihood[] samples)
    {
        samples = Guard.Items(samples, nameof(samples));
        if (samples.Length == 0)
            throw new ArgumentException("samples is empty.", nameof(samples));
        string[] names = [.. samples.SelectMany(sample => sample.Names)];
        if (names.Distinct().Count() < names.Length && samples.Length > 1)
            names = [.. samples.SelectMany((sample, j) => sample.Names.Select(name => Text.Of($"sample{j}.{name}")))];
        return samples.Length == 1 ? samples[0] : Join(samples, names, nameof(samples), subjects => Subject.Join(subjects));
    }

    /// <inheritdoc cref="ForIndependentSamples(Likelihood[])"/>
    public static Likelihood ForIndependentSamples(IEnumerable<Likelihood> samples) =>
        ForIndependentSamples(Guard.Items(samples, nameof(samples)));

    /// <summary>
    /// One likelihood for each level of a column, joined as independent samples. They come in the levels' order, with the baseline first, and are
    /// named after them. Weights, strata and clusters for the result are in the dataset's own order.
    /// </summary>
    /// <param name="data">The rows of all the groups.</param>
    /// <param name="column">The name of the column that tells them apart.</param>
    /// <param name="each">Makes a group's likelihood from its rows.</param>
    /// <exception cref="NotSupportedException">Their method or calibration does not exist for several samples.</exception>
    public static Likelihood ForGroups(Dataset data, string column, Func<Dataset, Likelihood> each)
    {
        Guard.NotNull(each, nameof(each));
        Guard.NotNull(data, nameof(data)).RequireRows(nameof(data));
        Labels labels = data.Categories(column, nameof(column));
        CheckCount(labels.Count, "different levels", nameof(column));
        Factor factor = data.AsFactor(column, nameof(column));
        int[][] members = [.. labels.Members().OrderBy(rows => factor[rows[0]])];
        string[] levels = factor.Levels;
        Likelihood[] samples = [.. members.Select(Fit)];
        IEnumerable<string> names = samples.SelectMany(
            (sample, k) => sample.Names.Select(name => sample.Dimension == 1 ? levels[k] : $"{levels[k]}.{name}")
        );
        return Join(samples, [.. names], nameof(each), subjects =>
            RowSource
                .Interleave(subjects, members, k => $"Group {Text.Quote(levels[k])}")
                .Remarking(data.Remark, labels.Remark($"column {Text.Quote(column)}"))
        );

        Likelihood Fit(int[] rows, int k)
        {
            try
            {
                return each(data.Take(rows, omitted: 0))
                    ?? throw Failure.Argument(nameof(each), $"each gave null for group {Text.Quote(levels[k])}.");
            }
            catch (ArgumentException failure) when (Failure.IsAbsence(failure))
            {
                throw Failure.Degenerate($"In group {Text.Quote(levels[k])}: {Failure.Cause(failure)}", nameof(data));
            }
        }
    }

    /// <summary>The likelihood of several groups' means, which are named after the groups in order of first appearance.</summary>
    /// <remarks>A group may be constant, or have one row. Results that rest on it then carry a remark. Where all the values are 0 or 1, a
    /// constant group is a proportion.</remarks>
    /// <typeparam name="T">The labels' type.</typeparam>
    /// <param name="values">Finite numbers.</param>
    /// <param name="groups">Each value's label.</param>
    public static Likelihood ForGroupMeans<T>(IEnumerable<double> values, IEnumerable<T> groups)
    {
        var sample = new Sample(InputReader.Read(values, nameof(values)), nameof(values));
        var labels = Labels.Read(groups, nameof(groups), sample.Rows.Count, nameof(values));
        CheckCount(labels.Count, "different labels", nameof(groups));
        const string NoSpread = "In groups, every label has only one value, which says nothing of its spread.";
        if (labels.Count == sample.Rows.Count)
            throw Failure.Degenerate(NoSpread, nameof(groups));
        Subject means = GroupMeans.Of(sample, labels).Remarking(labels.Remark(nameof(groups)));
        return Of(means, Indices.Select(labels.Count, labels.Name));
    }

    /// <summary>
    /// The binomial likelihood of a proportion, in the space [0, 1]. It is that of a mean of zeros and ones, and still exists with
    /// no successes or no failures.
    /// </summary>
    /// <param name="successes">From 0 to the trials.</param>
    /// <param name="trials">From 1 to 1e15.</param>
    public static Likelihood ForProportion(long successes, long trials)
    {
        Guard.Between(trials, 1.0, MaxTrials, nameof(trials));
        Guard.Between(successes, 0.0, trials, nameof(successes));
        const string NoRows =
            "A proportion's counts have no rows to weigh, or to put in strata, clusters or blocks. Use ForMean on the zeros and ones.";
        SampleModel model = ProportionModel.Of(successes, trials);
        return Of(new Subject(new(model), new([0], [1]), RowSource.Refusing(NoRows)) { Origins = [model.Sample] });
    }

    private static Likelihood Join(Likelihood[] samples, string[] names, string argument, Func<Subject[], Subject> join)
    {
        const string Advice = "Make such choices on the result.";
        for (int j = 1; j < samples.Length; j++)
        {
            if (samples[j].Choices.DifferenceFrom(samples[0].Choices) is { } difference)
                throw Failure.Argument(argument, $"Sample {j} (counted from 0) has another {difference} than sample 0. {Advice}");
        }

        CheckCount(names.Length, "parameters", argument);
        CancellationToken token = Shared(samples, own => own.Cancellation, "cancellation tokens");
        SolverOptions options = samples[0].Options.With(token, Shared(samples, own => own.Progress, "progress listeners"));
        Subject[] subjects = Array.ConvertAll(samples, sample => sample.procedure.Subject);
        Subject joined = join(subjects).Remarking(SharedRows.Remark(Array.ConvertAll(subjects, subject => subject.Origins)));
        return new(new(joined, samples[0].Choices with { Options = options, Null = null }), Array.AsReadOnly(names));
    }

    /// <summary>The one token or listener of those samples that have any.</summary>
    private static T? Shared<T>(Likelihood[] samples, Func<SolverOptions, T> read, string things)
    {
        T[] given = [.. samples.Select(sample => read(sample.Options)).Except([read(SolverOptions.Default)])];
        return given.Length <= 1
            ? given.FirstOrDefault()
            : throw Failure.Argument(nameof(samples), $"samples has different {things}. Give one to the result instead.");
    }

    private static void CheckCount(long count, string things, string name)
    {
        if (count > Guard.MaxDimension)
            throw Failure.Argument(name, $"{name} has {count} {things}, but the limit is {Guard.MaxDimension}.");
    }
}
